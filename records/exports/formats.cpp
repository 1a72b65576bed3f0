#include "records/exports/formats.hpp"

#include "base/text.hpp"
#include "network/opendrive/write.hpp"
#include "records/exports/flat_map.hpp"
#include "records/exports/plan.hpp"
#include "records/exports/scene.hpp"

namespace roadloom {

const ExportKind* export_kind_of(std::string_view file) {
    for (const ExportKind& kind : export_kinds)
        if (lower_case(file).ends_with(kind.ending))
            return &kind;
    return nullptr;
}

std::string excerpt_bytes(const Excerpt& excerpt, ExportFormat format, const std::vector<SelfOverlap>& overlaps) {
    return format == ExportFormat::opendrive ? opendrive_text(flat_map(excerpt.world()))
           : format == ExportFormat::gltf    ? scene_bytes(excerpt)
                                             : plan_text(excerpt, overlaps);
}

} // namespace roadloom

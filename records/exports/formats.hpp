#pragma once

#include "records/exports/excerpt.hpp"
#include "records/exports/self_overlaps.hpp"

namespace roadloom {

enum class ExportFormat { csv, opendrive, gltf, plan, scenario, openscenario };

struct ExportKind {
    ExportFormat format;
    std::string_view ending;
    std::string_view media_type;
};

inline constexpr std::array<ExportKind, 7> export_kinds{{{ExportFormat::csv, ".csv", "text/csv; charset=utf-8"},
                                                         {ExportFormat::opendrive, ".xodr", "application/xml"},
                                                         {ExportFormat::openscenario, ".xosc", "application/xml"},
                                                         {ExportFormat::gltf, ".glb", "model/gltf-binary"},
                                                         {ExportFormat::plan, ".svg", "image/svg+xml"},
                                                         {ExportFormat::scenario, ".yaml", "application/yaml"},
                                                         {ExportFormat::scenario, ".yml", "application/yaml"}}};

/// By a file's ending, in any letter case. Null where there is none.
const ExportKind* export_kind_of(std::string_view file);

/// OpenDRIVE, glTF or a plan.
std::string excerpt_bytes(const Excerpt& excerpt, ExportFormat format, const std::vector<SelfOverlap>& overlaps);

} // namespace roadloom

#include "records/packing/crowd_change.hpp"

#include "base/assert.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/field_packing.hpp"

#include <bit>
#include <cstring>

namespace roadloom {
namespace {

using SharedTick = std::shared_ptr<const CrowdTick>;

static_assert(std::endian::native == std::endian::little, "figures go as they lie in memory");

/// Null for none, and its index where it is among the known ones. Else its time, its figures' bytes, and the number of
/// bytes in each column, by name.
Json sent_tick(const SharedTick& tick, const std::array<SharedTick, 3>& known) {
    if (!tick)
        return {};
    if (const auto* found = std::ranges::find(known, tick); found != known.end())
        return found - known.begin();
    ROADLOOM_ASSERT(std::ranges::is_sorted(tick->figures, {}, &Figure::id));
    Figure figure;
    const Fields fields = fields_of(figure).stored();
    Json widths;
    std::size_t row_width = 0;
    for (const Field& field : fields) {
        widths[field.name] = field.bytes.size();
        row_width += field.bytes.size();
    }
    std::vector<std::uint8_t> bytes(row_width * tick->figures.size());
    for (std::uint8_t* at = bytes.data(); const Figure& each : tick->figures) {
        figure = each;
        for (const Field& field : fields) {
            std::memcpy(at, field.bytes.data(), field.bytes.size());
            at += field.bytes.size();
        }
    }
    return Json::array({tick->time, Json::binary(std::move(bytes)), std::move(widths)});
}

SharedTick received_tick(const Json& sent, const std::array<SharedTick, 3>& known) {
    if (sent.is_null())
        return nullptr;
    if (sent.is_number_integer())
        return known.at(sent.get<std::size_t>());
    Figure figure;
    const Fields fields = fields_of(figure);
    const std::vector<const Field*> columns = fields_for(sent.at(2), fields);
    std::vector<std::size_t> offsets{0};
    for (const Json& width : sent[2])
        offsets.push_back(offsets.back() + checked_whole<std::uint8_t>(width));
    const auto& bytes = sent[1].get_binary();
    if (offsets.back() == 0 || bytes.size() % offsets.back() != 0)
        throw std::runtime_error("a crowd's figures do not fill their columns");

    CrowdTick tick{checked_real(sent[0])};
    tick.figures.reserve(bytes.size() / offsets.back());
    for (std::size_t row = 0; row < bytes.size(); row += offsets.back()) {
        for (std::size_t column = 0; column < columns.size(); ++column)
            if (const Field* field = columns[column];
                field != nullptr && field->bytes.size() == offsets[column + 1] - offsets[column]) {
                std::memcpy(field->bytes.data(), &bytes[row + offsets[column]], field->bytes.size());
                check_unpacked(*field);
            }
        tick.figures.push_back(figure);
    }
    if (!std::ranges::is_sorted(tick.figures, {}, &Figure::id))
        throw std::runtime_error("a crowd's figures are out of order");
    return std::make_shared<const CrowdTick>(std::move(tick));
}

} // namespace

Json crowd_change(const Crowds& known, const Crowds& now) {
    Json change = Json::array();
    for (std::size_t layer = 0; layer < crowd_layers; ++layer) {
        const Crowd& old = known.layers.at(layer);
        const Crowd& crowd = now.layers.at(layer);
        ROADLOOM_ASSERT(!crowd.before == !crowd.after);
        change.push_back(sent_tick(crowd.before, {old.before, old.after}));
        change.push_back(sent_tick(crowd.after, {old.before, old.after, crowd.before}));
    }
    return change;
}

Crowds changed_crowds(const Crowds& known, const Json& change) {
    Crowds now;
    for (std::size_t layer = 0; layer < crowd_layers; ++layer) {
        const Crowd& old = known.layers.at(layer);
        Crowd& crowd = now.layers.at(layer);
        crowd.before = received_tick(change.at(2 * layer), {old.before, old.after});
        crowd.after = received_tick(change.at(2 * layer + 1), {old.before, old.after, crowd.before});
        if (!crowd.before != !crowd.after)
            throw std::runtime_error("a crowd lacks a tick");
    }
    return now;
}

} // namespace roadloom

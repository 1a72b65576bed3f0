#include "records/packing/crowd_change.hpp"

#include <bit>
#include <cstring>

namespace roadloom {
namespace {

using SharedTick = std::shared_ptr<const CrowdTick>;

static_assert(std::endian::native == std::endian::little, "figures go as they lie in memory");
constexpr std::size_t figure_bytes = 41;

void for_each_field(auto& figure, const auto& act) {
    act(figure.id);
    act(figure.kind);
    act(figure.position);
    act(figure.heading);
    act(figure.speed);
    act(figure.travel);
}

/// Null for none, its index where it is among the known ones, and else its time and figures.
Json sent_tick(const SharedTick& tick, const std::array<SharedTick, 3>& known) {
    if (!tick)
        return {};
    if (const auto* found = std::ranges::find(known, tick); found != known.end())
        return found - known.begin();
    std::vector<std::uint8_t> bytes(figure_bytes * tick->figures.size());
    std::uint8_t* at = bytes.data();
    for (const Figure& figure : tick->figures)
        for_each_field(figure, [&](const auto& field) {
            std::memcpy(at, &field, sizeof(field));
            at += sizeof(field);
        });
    return Json::array({tick->time, Json::binary(std::move(bytes))});
}

SharedTick received_tick(const Json& sent, const std::array<SharedTick, 3>& known) {
    if (sent.is_null())
        return nullptr;
    if (sent.is_number_integer())
        return known.at(sent.get<std::size_t>());
    const auto& bytes = sent.at(1).get_binary();
    CrowdTick tick{sent.at(0), std::vector<Figure>(bytes.size() / figure_bytes)};
    bool is_sound = bytes.size() % figure_bytes == 0 && std::isfinite(tick.time);
    const std::uint8_t* at = bytes.data();
    for (Figure& figure : tick.figures) {
        for_each_field(figure, [&](auto& field) {
            std::memcpy(&field, at, sizeof(field));
            at += sizeof(field);
        });
        is_sound = is_sound && static_cast<std::size_t>(figure.kind) < figure_names.size() &&
                   std::isfinite(norm(figure.position) + figure.heading + figure.speed + figure.travel);
    }
    if (!is_sound || !std::ranges::is_sorted(tick.figures, {}, &Figure::id))
        throw std::runtime_error("a crowd's figures are faulty");
    return std::make_shared<const CrowdTick>(std::move(tick));
}

} // namespace

Json crowd_change(const Crowds& known, const Crowds& now) {
    Json change = Json::array();
    for (std::size_t layer = 0; layer < crowd_layers; ++layer) {
        const Crowd& old = known.layers.at(layer);
        const Crowd& crowd = now.layers.at(layer);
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

#include "experiment/gantry_control.hpp"

#include "experiment/tasks/filled_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

namespace roadloom {
namespace {

/// Nothing where the piece has none of that name, or a formula has made it too short for it.
std::optional<SignFace> gantry_named(const Piece& piece, const std::string& name) {
    const std::vector<RoadFacts>& facts = piece.model().facts;
    for (std::size_t road = 0; road < facts.size(); ++road)
        for (std::size_t index = 0; index < facts[road].gantries.size(); ++index)
            if (const Gantry& gantry = facts[road].gantries[index]; gantry.name == name && !piece.ends_before(gantry.s))
                return SignFace{piece.id, road, index, gantry.first};
    return std::nullopt;
}

bool driver_goes_with_s(const Frame& frame, const Piece& piece) {
    const RoadPosition& at = frame.driver_road;
    return std::cos(frame.driver.heading - road_point(piece, at.road, at.s, 0).heading) >= 0;
}

/// In a street network, the driver may come to any.
bool gantry_lies_ahead(const Frame& frame, const Piece& piece, const std::string& name) {
    const std::optional<SignFace> found = gantry_named(piece, name);
    if (!found || piece.model().is_rigid)
        return found.has_value();
    const double ahead = piece.model().facts[found->road].gantries[found->gantry].s - frame.driver_road.s;
    return (driver_goes_with_s(frame, piece) ? ahead : -ahead) >= 0;
}

/// On each way that leads on from the driver's piece, the first piece of that node. `behind` is the port that the
/// driver has at their back.
std::vector<const Piece*> next_pieces_of(const World& world, PiecePort behind, const std::string& node) {
    std::vector<const Piece*> found;
    std::set<PieceId> seen{behind.piece};
    for (std::vector<PiecePort> open{behind}; !open.empty();) {
        const PiecePort entry = open.back();
        open.pop_back();
        const LaidPiece& laid = *world.find(entry.piece);
        for (std::size_t port = 0; port < laid.joins.size(); ++port) {
            const std::optional<PiecePort>& join = laid.joins[port];
            const bool leads_out =
                laid.piece->node().ports[port].cross_section.driving_lanes(laid.piece->network->drive_on) > 0;
            if (port == entry.port || !join || !leads_out || !seen.insert(join->piece).second)
                continue;
            if (const Piece& next = *world.find(join->piece)->piece; next.node().name == node)
                found.push_back(&next);
            else
                open.push_back(*join);
        }
    }
    return found;
}

GantrySet gantry_event(const Piece& piece, const SignFace& face) {
    const Gantry& gantry = piece.model().facts[face.road].gantries[face.gantry];
    const auto& [limit, closed, warning, text, arrow] = face.shown;
    std::vector<int> lanes;
    for (std::size_t panel = 0; const int lane : lanes_under(piece.roads()[face.road], gantry))
        if (face.shown.closes(panel++))
            lanes.push_back(lane);
    return {piece.node().name,
            piece.id,
            gantry.name,
            null_unless(limit > 0, limit),
            null_unless(!lanes.empty(), fmt::format("{}", fmt::join(lanes, " "))),
            null_unless(!warning.empty(), warning),
            null_unless(!text.empty(), text)};
}

} // namespace

void GantryControl::Change::add(const Change& later) {
    limit = later.limit ? later.limit : limit;
    closed = later.closed ? later.closed : closed;
    warning = later.warning ? later.warning : warning;
    text = later.text ? later.text : text;
    only_in = later.only_in;
}

void GantryControl::take(const FiredRule& fired, RuleBook& rules, TrialSlot trial) {
    const Network& network = *fired.network;
    const OperandValues values = [&](Operand operand) { return rules.value_in(network, operand); };
    Evaluator evaluator;
    std::map<std::size_t, std::vector<std::pair<Address, Change>>> by_node;
    for (const SignCommand& command : network.rules[fired.index].signs) {
        Change change{.closed = command.closed, .warning = command.warning};
        change.only_in = network.nodes[command.node].trial == TrialRole::continues ? trial : 0;
        if (command.limit)
            change.limit = network.country->signed_limit(command.limit->read(evaluator, values));
        if (command.text)
            change.text = filled_text(*command.text, network, values);
        by_node[command.node].emplace_back(Address{network.nodes[command.node].name, command.gantry}, change);
    }
    for (auto& [node, changes] : by_node)
        fresh_.push_back(std::move(changes));
}

std::vector<GantrySet> GantryControl::step(Frame& frame, TrialSlot trial) {
    std::erase_if(waiting_, [&](const auto& each) {
        const bool is_stale = each.second.change.only_in != 0 && each.second.change.only_in != trial;
        if (is_stale)
            take_back(each.first, each.second, 0, frame);
        return is_stale;
    });
    const Piece& own = *frame.world.find(frame.driver_road.piece)->piece;
    bool has_changed = !fresh_.empty();
    if (own.id != piece_) {
        came_from_ = std::exchange(piece_, own.id);
        end_waiting(own, frame);
        has_changed = true;
    }
    if (followed_.lock() != frame.world.pieces) {
        followed_ = frame.world.pieces;
        std::erase_if(frame.signs, [&](const SignFace& face) { return frame.world.find(face.piece) == nullptr; });
        has_changed = true;
    }
    place_fresh(frame);
    if (!waiting_.empty()) {
        const bool goes_with_s = driver_goes_with_s(frame, own);
        if (std::exchange(goes_with_s_, goes_with_s) != goes_with_s || has_changed)
            place_waiting(frame);
    }
    return std::exchange(events_, {});
}

GantryFace GantryControl::show(const Piece& piece, const std::string& name, const Change& change, Frame& frame) {
    const std::optional<SignFace> first = gantry_named(piece, name);
    if (!first)
        return {};
    auto face = std::ranges::find_if(frame.signs, [&](const SignFace& each) {
        return each.piece == first->piece && each.road == first->road && each.gantry == first->gantry;
    });
    if (face == frame.signs.end())
        face = frame.signs.insert(face, *first);
    GantryFace was = face->shown;
    face->shown = {change.limit.value_or(was.limit), change.closed.value_or(was.closed),
                   change.warning.value_or(was.warning), change.text.value_or(was.text)};
    events_.push_back(gantry_event(piece, *face));
    return was;
}

/// The pieces on the other ways may yet be reached, as a later trial's.
void GantryControl::take_back(const Address& address, const Waiting& waiting, PieceId except, Frame& frame) {
    for (const auto& [id, face] : waiting.earlier)
        if (const LaidPiece* laid = frame.world.find(id); laid != nullptr && id != except)
            show(*laid->piece, address.second, {face.limit, face.closed, face.warning, face.text}, frame);
}

/// The driver's own piece is meant for as long as one of the gantries lies ahead on it.
void GantryControl::place_fresh(Frame& frame) {
    const Piece& own = *frame.world.find(piece_)->piece;
    for (const auto& changes : std::exchange(fresh_, {})) {
        const bool is_for_own = std::ranges::any_of(changes, [&](const auto& each) {
            return each.first.first == own.node().name && gantry_lies_ahead(frame, own, each.first.second);
        });
        for (const auto& [address, change] : changes) {
            if (is_for_own) {
                show(own, address.second, change, frame);
                continue;
            }
            waiting_[address].change.add(change);
            waiting_[address].shown_on.clear();
        }
    }
}

void GantryControl::place_waiting(Frame& frame) {
    const LaidPiece& own = *frame.world.find(piece_);
    std::size_t behind = goes_with_s_ ? begin_port : end_port;
    if (own.piece->model().is_rigid)
        behind = static_cast<std::size_t>(
            std::ranges::find_if(own.joins, [&](const auto& join) { return join && join->piece == came_from_; }) -
            own.joins.begin());
    std::map<std::string, std::vector<const Piece*>> next; // by node
    for (auto& [address, waiting] : waiting_) {
        const auto [pieces, is_new] = next.try_emplace(address.first);
        if (is_new)
            pieces->second = next_pieces_of(frame.world, {piece_, behind}, address.first);
        for (const Piece* piece : pieces->second)
            if (waiting.shown_on.insert(piece->id).second)
                waiting.earlier.try_emplace(piece->id, show(*piece, address.second, waiting.change, frame));
    }
}

/// The piece has its faces already, unless the driver has come across country.
void GantryControl::end_waiting(const Piece& entered, Frame& frame) {
    for (const auto& [address, waiting] : waiting_) {
        if (address.first != entered.node().name)
            continue;
        take_back(address, waiting, entered.id, frame);
        if (!waiting.shown_on.contains(entered.id))
            show(entered, address.second, waiting.change, frame);
    }
    std::erase_if(waiting_, [&](const auto& each) { return each.first.first == entered.node().name; });
}

} // namespace roadloom

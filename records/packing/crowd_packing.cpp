// The format is a CBOR list of compressed streams. Columns that release 1 did not have come last, followed by a map
// of their names and resolutions.
#include "records/packing/crowd_packing.hpp"

#include "base/assert.hpp"
#include "records/packing/cbor.hpp"
#include "records/packing/checked_numbers.hpp"
#include "records/packing/compression.hpp"
#include "records/packing/field_packing.hpp"

namespace roadloom {
namespace {

constexpr double time_unit = 1e-9;                  // s; part of the stored format
constexpr std::size_t most_stream_bytes = 32 << 20; // damaged data can make a reader allocate this much

// Sums of these wrap around, so damaged ones cannot overflow.
using Whole = std::uint64_t;

/// Zigzag varints: signed numbers with seven bits in each byte, so that one near zero takes a single byte.
struct NumberStream {
    std::vector<std::uint8_t> bytes;
    std::size_t read = 0;

    void put(Whole value) {
        for (value = value << 1 ^ (0 - (value >> 63)); value > 127; value >>= 7)
            bytes.push_back(static_cast<std::uint8_t>(value | 128));
        bytes.push_back(static_cast<std::uint8_t>(value));
    }

    Whole take() {
        Whole value = 0;
        for (int shift = 0; shift < 64 && read < bytes.size(); shift += 7) {
            value |= Whole{bytes[read] & 127U} << shift;
            if (bytes[read++] < 128)
                return value >> 1 ^ (0 - (value & 1));
        }
        throw std::runtime_error("a crowd's numbers break off");
    }
};

/// Predictive coding of one quantity: only the error of a guess is stored. A track's start is guessed from the track
/// before, which in a flock is a neighbour's. Starts are compressed apart from the rest, as they are far larger.
struct TrackColumn {
    bool extrapolates = false; ///< the guess is that it goes on changing as it did, and else that it stays
    std::array<NumberStream, 3> streams;
    std::array<Whole, 2> start{}; // the last track's first value and first change
    Whole last = 0;
    Whole change = 0;

    void put(std::size_t index, Whole value) {
        stream(index).put(value - guess(index));
        learn(index, value);
    }

    Whole take(std::size_t index) {
        learn(index, guess(index) + stream(index).take());
        return last;
    }

private:
    NumberStream& stream(std::size_t index) { return streams.at(std::min<std::size_t>(index, 2)); }

    Whole guess(std::size_t index) const {
        return index == 0 ? start[0] : last + (!extrapolates ? 0 : index == 1 ? start[1] : change);
    }

    void learn(std::size_t index, Whole value) {
        change = value - std::exchange(last, value);
        if (index < start.size())
            start.at(index) = index == 0 ? value : change;
    }
};

struct FigureColumn {
    const Field* field = nullptr; ///< null where a reader does not know it
    double resolution = 0;
    TrackColumn numbers;
    bool follows_from_path = false; ///< for a bird, which has it only in a track of one tick
};

/// A track is one figure in ticks that follow each other.
struct CrowdStreams {
    CrowdLayer layer;
    TrackColumn steps{true};
    TrackColumn times{true};
    NumberStream tracks; // the counts of ticks and tracks; then for each its id, kind, first tick and length
    Figure figure;       // that is being written or read
    Fields fields = fields_of(figure).stored().without({"id", "kind"});
    std::vector<FigureColumn> columns;

    explicit CrowdStreams(CrowdLayer own_layer) : layer(own_layer) {
        const CrowdResolution resolution = resolution_of(layer);
        for (const char* axis : {"x", "y", "z"})
            columns.push_back({fields.find(axis), resolution.length, {true}});
        columns.push_back({fields.find("heading"), resolution.angle, {false}, true});
        columns.push_back({fields.find("speed"), resolution.length, {false}, true});
        columns.push_back({fields.find("travel"), resolution.length, {true}, true});
    }
    CrowdStreams(const CrowdStreams&) = delete;

    bool has_only_path(std::size_t track_length) const { return layer == CrowdLayer::birds && track_length > 1; }

    /// Null for those of an unknown column.
    std::vector<NumberStream*> all() {
        std::vector found{&tracks};
        const auto add = [&](TrackColumn& column, bool is_known) {
            for (NumberStream& stream : column.streams)
                found.push_back(is_known ? &stream : nullptr);
        };
        add(steps, true);
        add(times, true);
        for (FigureColumn& column : columns)
            add(column.numbers, column.field != nullptr);
        return found;
    }
};

struct FigureSample {
    std::size_t tick = 0;
    const Figure* figure = nullptr;
};

std::vector<std::span<const FigureSample>> tracks_in(std::vector<FigureSample>& points) {
    std::ranges::stable_sort(points, {}, [](const FigureSample& each) { return each.figure->id; });
    std::vector<std::span<const FigureSample>> tracks;
    for (auto first = points.begin(), last = first; first != points.end(); first = last) {
        for (++last; last != points.end() && last->figure->id == first->figure->id && last->tick == last[-1].tick + 1;)
            ++last;
        tracks.emplace_back(first, last);
    }
    return tracks;
}

/// Sets the heading and speed of each tick's last figure from its positions.
void head_along_path(std::span<CrowdTick> ticks) {
    ROADLOOM_ASSERT(ticks.size() > 1);
    for (std::size_t index = 0; index < ticks.size(); ++index) {
        const CrowdTick& from = ticks[index > 0 ? index - 1 : 0];
        const CrowdTick& to = ticks[std::min(index + 1, ticks.size() - 1)];
        const Vec3 way = to.figures.back().position - from.figures.back().position;
        ticks[index].figures.back().heading = static_cast<float>(heading_of(way.plan()));
        ticks[index].figures.back().speed = static_cast<float>(norm(way) / std::max(to.time - from.time, time_unit));
    }
}

void take_track(CrowdStreams& streams, std::uint32_t id, std::span<CrowdTick> ticks) {
    const Whole kind = streams.tracks.take();
    const Whole first = streams.tracks.take();
    const Whole length = streams.tracks.take();
    if (kind >= figure_names.size() || first >= ticks.size() || length == 0 || length > ticks.size() - first)
        throw std::runtime_error("a crowd has an impossible track");
    const bool has_only_path = streams.has_only_path(length);
    streams.figure = {id, static_cast<FigureKind>(kind)};
    for (std::size_t index = 0; index < length; ++index) {
        for (FigureColumn& column : streams.columns)
            if (column.field != nullptr && !(has_only_path && column.follows_from_path))
                set_quantised(*column.field, column.numbers.take(index), column.resolution);
        std::vector<Figure>& figures = ticks[first + index].figures;
        if (figures.size() == resolution_of(streams.layer).most || (!figures.empty() && figures.back().id >= id))
            throw std::runtime_error("a crowd has too many figures, or one twice");
        figures.push_back(streams.figure);
    }
    if (has_only_path)
        head_along_path(ticks.subspan(first, length));
}

} // namespace

std::shared_ptr<const CrowdTick> nearest_figures(std::shared_ptr<const CrowdTick> tick, CrowdLayer layer, Vec2 point) {
    const auto most = static_cast<std::ptrdiff_t>(resolution_of(layer).most);
    if (std::ssize(tick->figures) <= most)
        return tick;
    std::vector<Figure> all = tick->figures;
    std::ranges::nth_element(all, all.begin() + most, {}, [&](const Figure& figure) {
        return dot(figure.position.plan() - point, figure.position.plan() - point);
    });
    std::ranges::sort(all.begin(), all.begin() + most, {}, &Figure::id);
    return std::make_shared<const CrowdTick>(CrowdTick{tick->time, {all.begin(), all.begin() + most}});
}

std::string packed(std::span<const KeptTick> ticks, CrowdLayer layer) {
    ROADLOOM_ASSERT(!ticks.empty() && ticks.size() <= most_ticks_packed); // or no reader would take them
    ROADLOOM_ASSERT(std::ranges::is_sorted(ticks, {}, &KeptTick::step));
    CrowdStreams streams(layer);
    Json further = Json::object();
    for (const Field& field : streams.fields)
        if (std::ranges::count(streams.columns, &field, &FigureColumn::field) == 0) {
            streams.columns.push_back({&field, field.resolution});
            further[field.name] = field.resolution;
        }
    std::vector<FigureSample> points;
    for (std::size_t index = 0; index < ticks.size(); ++index) {
        ROADLOOM_ASSERT(ticks[index].tick->figures.size() <= resolution_of(layer).most);
        streams.steps.put(index, ticks[index].step);
        streams.times.put(index, static_cast<Whole>(std::llround(ticks[index].tick->time / time_unit)));
        for (const Figure& figure : ticks[index].tick->figures)
            points.push_back({index, &figure});
    }
    const std::vector<std::span<const FigureSample>> tracks = tracks_in(points);
    streams.tracks.put(ticks.size());
    streams.tracks.put(tracks.size());
    for (Whole id = 0; const std::span<const FigureSample> track : tracks) {
        const Figure& first = *track.front().figure;
        for (const Whole number : {first.id - id, static_cast<Whole>(first.kind), track.front().tick, track.size()})
            streams.tracks.put(number);
        ROADLOOM_ASSERT(first.id >= id);
        id = first.id;
        const bool has_only_path = streams.has_only_path(track.size());
        for (std::size_t index = 0; index < track.size(); ++index) {
            streams.figure = *track[index].figure;
            for (FigureColumn& column : streams.columns)
                if (!(has_only_path && column.follows_from_path))
                    column.numbers.put(index, quantised(*column.field, column.resolution));
        }
    }
    Json all = Json::array();
    for (const NumberStream* stream : streams.all()) {
        const std::string bytes = compressed(stream->bytes);
        all.push_back(Json::binary({bytes.begin(), bytes.end()}));
    }
    if (!further.empty())
        all.push_back(further);
    const std::vector<std::uint8_t> bytes = Json::to_cbor(all);
    return {bytes.begin(), bytes.end()};
}

std::vector<KeptTick> unpacked_ticks(std::string_view bytes, CrowdLayer layer) {
    const Json all = parse_cbor(bytes);
    CrowdStreams streams(layer);
    if (const Json& further = all.at(all.size() - 1); further.is_object())
        for (const auto& [name, resolution] : further.items())
            streams.columns.push_back({streams.fields.find(name), checked_real(resolution)});
    for (std::size_t index = 0; NumberStream * stream : streams.all()) {
        const auto& part = all.at(index++).get_binary();
        if (stream == nullptr)
            continue;
        const std::string plain = decompressed(std::string(part.begin(), part.end()), most_stream_bytes);
        stream->bytes.assign(plain.begin(), plain.end());
    }
    const Whole count = streams.tracks.take();
    if (count == 0 || count > most_ticks_packed)
        throw std::runtime_error("a crowd has an impossible number of ticks");
    std::vector<CrowdTick> ticks(count);
    for (std::size_t index = 0; index < count; ++index)
        ticks[index].time = time_unit * static_cast<double>(static_cast<std::int64_t>(streams.times.take(index)));
    for (Whole left = streams.tracks.take(), id = 0; left > 0; --left) {
        id += streams.tracks.take();
        take_track(streams, static_cast<std::uint32_t>(id), ticks);
    }
    std::vector<KeptTick> kept;
    kept.reserve(count);
    for (std::size_t index = 0; index < count; ++index)
        kept.push_back({streams.steps.take(index), std::make_shared<const CrowdTick>(std::move(ticks[index]))});
    if (!std::ranges::is_sorted(kept, {}, &KeptTick::step))
        throw std::runtime_error("a crowd's ticks are out of order");
    return kept;
}

} // namespace roadloom

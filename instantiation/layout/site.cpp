#include "instantiation/layout/site.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/distances.hpp"
#include "instantiation/pieces/stations.hpp"

#include <utility>

namespace roadloom {

bool Plot::reaches(std::size_t port) const {
    return gaps.empty() || meets(standing, {piece->port_s(port), piece->port_s(port)});
}

void Plot::apply_gaps() {
    standing = {piece->extent()};
    for (const Gap& gap : gaps)
        standing = without(standing, gap.s);
}

bool PlotPart::stands() const {
    return std::ranges::any_of(plot->standing, [&](Range range) { return range.low < s.high && s.low < range.high; });
}

Site::Site(double view_radius, Revision first)
    : revision(std::move(first)), visibility(view_radius), reach(revision.placer().greatest_reach()),
      horizon(horizon_for(view_radius, reach)) {}

Site::Site(const Site& other)
    : revision(other.revision), heights(other.heights), viewpoint(other.viewpoint), came_by(other.came_by),
      visibility(other.visibility), reach(other.reach), horizon(other.horizon), starting(other.starting),
      changed(other.changed) {
    plots.reserve(other.plots.size());
    for (const auto& plot : other.plots)
        grid.add(*plots.emplace_back(std::make_unique<Plot>(*plot)));
    const auto own = [&](const Plot* plot) { return plot != nullptr ? find(plot->id()) : nullptr; };
    for (const auto& plot : plots) {
        plot->way.parent = own(plot->way.parent);
        for (Link& link : plot->links)
            link.plot = own(link.plot);
    }
}

void Site::set_revision(Revision next) {
    revision = std::move(next);
    reach = std::max(reach, revision.placer().greatest_reach()); // earlier pieces still stand
    horizon = horizon_for(visibility, reach);
    for (const auto& plot : plots)
        plot->exits = {};
}

Plot& Site::add(std::shared_ptr<const Piece> piece, Key chain) {
    Plot& plot = *plots.emplace_back(std::make_unique<Plot>());
    plot.piece = std::move(piece);
    plot.wiring = revision.wiring_of(*plot.piece);
    plot.chain = chain;
    plot.links.resize(plot.piece->ports.size());
    plot.trails.resize(plot.piece->ports.size());
    plot.apply_gaps();
    grid.add(plot);
    changed = true;
    return plot;
}

Plot* Site::find(PieceId id) const {
    const auto found = std::ranges::lower_bound(plots, id, {}, [](const auto& plot) { return plot->id(); });
    return found != plots.end() && (*found)->id() == id ? found->get() : nullptr;
}

void Site::remove_unkept() {
    for (const auto& plot : plots) {
        if (!plot->kept) {
            for (std::size_t port = 0; port < plot->links.size(); ++port)
                unlink(*plot, port);
            grid.remove(*plot);
        } else if (plot->way.parent != nullptr && !plot->way.parent->kept) {
            plot->way.parent = nullptr;
        }
    }
    if (std::erase_if(plots, [](const auto& plot) { return !plot->kept; }) == 0)
        return;
    changed = true;
    heights = {HUGE_VAL, -HUGE_VAL};
    for (const auto& plot : plots)
        for (const Footprint& print : plot->footprints)
            heights = heights.including(print.z);
}

void Site::link(Plot& from, std::size_t from_port, Plot& to, std::size_t to_port) {
    from.links[from_port] = {&to, to_port, true};
    to.links[to_port] = {&from, from_port, false};
    changed = true;
}

void Site::unlink(Plot& plot, std::size_t port) {
    const Link link = std::exchange(plot.links[port], {});
    if (link.plot == nullptr)
        return;
    link.plot->links[link.port] = {};
    changed = true;
}

bool Site::touches(const Piece& piece, Range s, double margin) const {
    return comes_within(piece, s, viewpoint.eye, visibility + piece.reach + leeway + margin);
}

bool Site::is_seen(const Piece& piece, Range s, double margin) const {
    // A cut reshapes the whole chord that it falls in.
    return !starting && touches(piece, s.widened(longest_chord), margin);
}

bool Site::is_missed(const PlotPart& part) const {
    return std::ranges::any_of(part.plot->shown, [&](Range shown) {
        const Range s = shown.within(part.s);
        return s.size() > 0 && is_seen(*part.plot->piece, s);
    });
}

} // namespace roadloom

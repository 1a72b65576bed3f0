#include "instantiation/layout/fixing.hpp"

#include "base/ranges.hpp"
#include "instantiation/layout/closures.hpp"
#include "instantiation/layout/conflicts.hpp"
#include "instantiation/layout/forgetting.hpp"
#include "instantiation/layout/ways.hpp"

namespace roadloom {
namespace {

bool port_touches(const Site& site, const Plot& plot, std::size_t port) {
    const double s = plot.piece->port_s(port);
    return site.touches(*plot.piece, {s, s});
}

void fix_links(const Site& site, Plot& plot, std::uint64_t participant, std::vector<LayoutEvent>& events) {
    for (std::size_t port = 0; port < plot.links.size(); ++port) {
        Link& link = plot.links[port];
        if (link.plot == nullptr || link.final || !link.chosen_here || !link.plot->fixed)
            continue;
        // The link that closes a loop lies on no way, and stays open until it would be seen.
        const bool is_on_way = link.plot->way.entry == link.port || plot.way.entry == port;
        if (!is_on_way && !(port_touches(site, plot, port) && port_touches(site, *link.plot, link.port)))
            continue;
        link.final = link.plot->links[link.port].final = true;
        const Port& described = plot.described(port);
        if (!link.choice || !offers_choice(described))
            continue;
        link.reason = reason_for(described, *link.choice, participant);
        events.emplace_back(
            ChoiceMade{plot.id(), plot.piece->port_name(port), link.plot->piece->port_name(link.port), link.reason});
    }
}

void report_closures(const Site& site, Plot& plot, std::vector<LayoutEvent>& events) {
    for (Gap& gap : plot.gaps) {
        const auto hides_it = [&](const Gap& other) {
            return &other != &gap && other.s.contains(gap.closure) && (other.closure != gap.closure || other.reported);
        };
        if (gap.reported || !site.touches(*plot.piece, around_closure(gap)) ||
            (gap.behind && is_behind(site, plot, gap.closure)) || std::ranges::any_of(plot.gaps, hides_it))
            continue;
        gap.reported = true;
        events.emplace_back(conflict_at(site, plot, gap));
    }
}

} // namespace

void fix_what_touches(Site& site, std::span<Plot* const> order, std::uint64_t participant,
                      std::vector<LayoutEvent>& events) {
    for (auto each = order.rbegin(); each != order.rend(); ++each) {
        if ((*each)->fixed || !is_near(site, **each, 0))
            continue;
        for (Plot* plot = *each; plot != nullptr && !plot->fixed; plot = plot->way.parent)
            plot->fixed = true;
        site.changed = true;
    }
    for (Plot* plot : order) {
        if (!plot->fixed)
            continue;
        fix_links(site, *plot, participant, events);
        report_closures(site, *plot, events);
    }
}

std::vector<LaidPiece> laid_pieces(const Site& site) {
    std::vector<LaidPiece> pieces;
    pieces.reserve(site.plots.size());
    for (const auto& plot : site.plots) {
        if (plot->standing.empty())
            continue;
        LaidPiece& laid = pieces.emplace_back(LaidPiece{plot->piece, plot->fixed, plot->standing});
        for (const Bridge& bridge : plot->bridges)
            for (const Range standing : plot->standing)
                if (const Range s = bridge.s.within(standing); s.size() > 0)
                    laid.bridges = with(laid.bridges, s);
        laid.joins.resize(plot->links.size());
        for (std::size_t port = 0; port < plot->links.size(); ++port)
            if (const Link& link = plot->links[port];
                link.plot != nullptr && plot->reaches(port) && link.plot->reaches(link.port))
                laid.joins[port] = PiecePort{link.plot->id(), link.port};
    }
    return pieces;
}

} // namespace roadloom

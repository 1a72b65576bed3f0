#include "instantiation/layout/editing.hpp"

#include "instantiation/layout/fixing.hpp"
#include "instantiation/layout/forgetting.hpp"
#include "instantiation/layout/ways.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

/// A piece that keeps its form.
struct Staying {
    Wiring wiring;
    std::vector<std::string> faults; ///< by port
    /// What would have been seen in its place. It stays for as long as that one would be.
    std::shared_ptr<const Piece> stand_in{};
};

/// Works out which pieces an edit leaves as they are, without changing the site.
class StayingPieces {
public:
    StayingPieces(const Site& site, const Builder& builder, std::span<Plot* const> order, const LayoutEdit& edit,
                  const Revision& next)
        : site_(site), builder_(builder), edit_(edit), next_(next) {
        for (Plot* plot : order)
            if (plot->fixed || is_near(site, *plot, 0))
                keep_with_its_way(*plot);
        for (Plot* plot : order)
            if (!staying_.contains(plot) && staying_.contains(plot->way.parent))
                if (auto too_late = seen_at_once(plot->way)) {
                    keep_with_its_way(*plot);
                    staying_.at(plot).stand_in = std::move(too_late);
                }
        for (Plot* plot : order)
            if (staying_.contains(plot))
                check_ways_on(*plot);
    }

    std::map<Plot*, Staying>& staying() { return staying_; }

private:
    void keep_with_its_way(Plot& last) {
        for (Plot* plot = &last; plot != nullptr && !staying_.contains(plot); plot = plot->way.parent) {
            Staying& staying = staying_[plot] = {plot->wiring, std::vector<std::string>(plot->links.size())};
            if (edit_.network)
                staying.wiring = next_.rewired(*plot->piece, plot->wiring, site_.revision, staying.faults);
        }
    }

    /// A piece that the edit could put at the way's port, and that would be seen at once; else null.
    std::shared_ptr<const Piece> seen_at_once(const Way& way) const {
        const Wiring& wiring = staying_.at(way.parent).wiring;
        const std::optional<PortRef> ref = wiring.sockets[way.parent_port].ref;
        const auto force = ref ? edit_.forces.find(*ref) : edit_.forces.end();
        for (const Alternative& alternative :
             described_port(*way.parent->piece, wiring, way.parent_port).alternatives) {
            if (!edit_.network &&
                (force == edit_.forces.end() || force->second.value_or(alternative.to) != alternative.to))
                continue;
            auto piece = builder_.trial_piece(next_, *way.parent, way.parent_port, alternative.to);
            if (site_.is_seen(*piece, piece->extent(), Site::stride)) // the real one may differ a little
                return piece;
        }
        return nullptr;
    }

    void check_ways_on(Plot& plot) const {
        const std::vector<std::string>& faults = staying_.at(&plot).faults;
        for (std::size_t port = 0; port < faults.size(); ++port)
            if (!faults[port].empty() && plot.reaches(port) && !staying_.contains(plot.links[port].plot) &&
                !way_through(site_, plot, port).behind)
                throw InputError(fmt::format("the road would end at {}: piece {} is fixed and keeps its form, and {}",
                                             plot.piece->port_name(port), plot.id(), faults[port]));
    }

    const Site& site_;
    const Builder& builder_;
    const LayoutEdit& edit_;
    const Revision& next_;
    std::map<Plot*, Staying> staying_;
};

/// m by which the view must grow to touch a provisional plot, to within a few.
double distance_until_near(const Site& site, const Plot& plot) {
    Range margin{0, distance(plot.piece->centre, site.viewpoint.eye)};
    while (margin.size() > 2)
        (is_near(site, plot, margin.middle()) ? margin.high : margin.low) = margin.middle();
    return margin.high;
}

} // namespace

void apply_edit(Site& site, Builder& builder, const LayoutEdit& edit, std::uint64_t participant,
                std::vector<LayoutEvent>& events) {
    const std::vector<Plot*> order = find_ways(site);
    std::optional<Revision> next;
    if (edit.network)
        next.emplace(edit.network, &site.revision);
    StayingPieces plan(site, builder, order, edit, next ? *next : site.revision);

    for (const auto& [plot, staying] : plan.staying()) {
        site.changed |= !std::exchange(plot->fixed, true);
        if (staying.stand_in)
            plot->stand_ins.push_back(staying.stand_in);
    }
    fix_what_touches(site, order, participant, events);
    if (next) {
        for (const auto& plot : site.plots)
            plot->kept = plot->fixed;
        site.remove_unkept();
        for (auto& [plot, staying] : plan.staying()) {
            plot->wiring = std::move(staying.wiring);
            for (Link& link : plot->links)
                if (!link.final)
                    link.choice.reset(); // it counted among the old alternatives
        }
        builder.revise(site, *next);
        site.set_revision(std::move(*next));
    }
    for (const auto& [port, to] : edit.forces)
        builder.force(port, to);
}

std::vector<ComingChoice> coming_choices(const Site& site, std::uint64_t participant) {
    std::vector<ComingChoice> choices;
    for (const auto& plot : site.plots) {
        const Way& way = plot->way;
        if (way.parent == nullptr || way.behind)
            continue;
        const Link& link = way.parent->links[way.parent_port];
        const Port& described = way.parent->described(way.parent_port);
        if (link.plot != plot.get() || !link.choice || (link.final ? link.reason.empty() : !offers_choice(described)))
            continue;
        ComingChoice& choice = choices.emplace_back(ComingChoice{
            way.parent->id(), way.parent->piece->port_name(way.parent_port), plot->piece->port_name(link.port),
            link.final ? link.reason : reason_for(described, *link.choice, participant)});
        for (const Alternative& alternative : described.alternatives)
            if (std::string name = site.revision.network().name_of(alternative.to);
                std::ranges::count(choice.alternatives, name) == 0)
                choice.alternatives.push_back(std::move(name));
        choice.distance = way.distance;
        choice.is_forced = link.choice->force != 0;
        if (!link.final)
            choice.final_in = distance_until_near(site, *plot);
    }
    std::ranges::stable_sort(choices, {}, &ComingChoice::distance);
    return choices;
}

} // namespace roadloom

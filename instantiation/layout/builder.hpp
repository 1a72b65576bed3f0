// Lays pieces at open ports (Mark et al., Algorithm 1), and keeps provisional choices true to their conditions.
#pragma once

#include "instantiation/layout/placer.hpp"
#include "instantiation/layout/site.hpp"

namespace roadloom {

class Builder {
public:
    /// Past this many pieces no more are laid.
    static constexpr std::size_t most_pieces = 20000;

    Builder(const std::shared_ptr<const Network>& network, std::uint64_t seed, std::uint64_t participant);

    double greatest_reach() const { return placer_.greatest_reach(); }

    Plot& lay_first(Site& site);

    /// Unlinks the provisional links of a plot that its ports would no longer choose. Returns whether there were any.
    bool reconsider(Site& site, Plot& plot, const OperandValues& values);

    /// Lays or joins a piece at an open port. Returns the piece if it is new.
    Plot* extend(Site& site, const Way& way, const OperandValues& values);

    /// Notes that the driver has left a piece by a port, so that they can find it again.
    void remember(Site& site, Plot& plot, std::size_t port);

private:
    struct Decision {
        PortRef to;
        std::optional<Choice> choice;
        std::optional<Trail::Step> retraced;
    };

    std::optional<Decision> decide(const Site& site, const Plot& plot, std::size_t port, const OperandValues& values);
    Plot* standing_there(Site& site, Plot& plot, std::size_t port, PortRef to, const OperandValues& values);
    Plot& lay(Site& site, const Way& way, const Decision& decision);
    void add_stand_ins(const Site& site, Plot& plot, PortRef chosen);

    Placer placer_;
    Key seed_;
    std::uint64_t participant_;
    Evaluator evaluator_;
    Trail trail_;
    PieceId last_id_ = 0;
};

} // namespace roadloom

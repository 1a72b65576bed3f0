// The layout's working state: the pieces, how they are linked, and where the driver is among them.
#pragma once

#include "base/assert.hpp"
#include "instantiation/layout/choice.hpp"
#include "instantiation/layout/footprint.hpp"
#include "instantiation/layout/revision.hpp"
#include "instantiation/layout/trail.hpp"
#include "instantiation/pieces/far_ground.hpp"
#include "instantiation/pieces/world.hpp"
#include "instantiation/sight/sight.hpp"
#include "network/geometry/box_tree.hpp"

#include <limits>

namespace roadloom {

struct LayoutNode;

inline constexpr std::size_t no_port = std::numeric_limits<std::size_t>::max();

/// One side of a connection between two pieces. It is a join wherever both roads exist at their ports.
struct Link {
    LayoutNode* node = nullptr;
    std::size_t port = 0;
    bool chosen_here = false; ///< this side's port picked the other
    bool final = false;
    std::optional<Choice> choice; ///< nothing for a road that the driver retraces
    std::string reason;           ///< of a choice among several, once it is final
};

/// How a piece is reached from the driver, by the shortest way along the roads.
struct Way {
    LayoutNode* parent = nullptr; ///< null on the driver's piece, and where no way leads
    std::size_t parent_port = 0;
    std::size_t entry = no_port;
    std::size_t depth = 0; ///< pieces before it
    double distance = 0;   ///< m to its entry
    double turning = 0;    ///< rad, summed over the areas on the way
    double chance = 1;     ///< that a driver takes all the exits on the way
    bool behind = false;   ///< the driver would have to turn round, leave the road, or drive against the traffic
    bool feeds = false;    ///< it leaves a junction by a port that is only for entering it, such as an on-ramp
    double lead = 0;       ///< m since the way was last within the horizon

    /// The chance of three crossroads straight on, or of one turn and one crossroads. Less redraws more often.
    static constexpr double likely = 0.12;
    /// Ways of a lesser chance are laid late. Lowering it multiplies the pieces of a town.
    static constexpr double remote = 0.01;

    bool is_likely() const { return !behind && chance >= likely; }
    /// So many turns away that it is laid only as it nears the view.
    bool is_remote() const { return feeds || chance < remote; }
};

/// How likely a driver is to leave an area or a map by each port.
struct ExitChances {
    std::size_t entry = no_port;
    std::vector<double> by_port; ///< 0 where no lane leads there; empty until they are worked out
};

/// A part of a piece that is left out.
struct Gap {
    Range s;
    double closure = 0; ///< the end of `s` that the road comes to
    /// What it gave way to; 0 where it would have appeared in view.
    PieceId rival = 0;
    Range rival_contact;
    double rise = 0;     ///< m above its rival, where that would have made a cliff
    bool behind = false; ///< it was cut from behind the driver and out of view, which is no conflict
    bool reported = false;
};

struct Bridge {
    Range s;
    PieceId below = 0;
    Range below_s;
    double overhang = 0; ///< m beyond the road below that must be bridge too
};

/// A placed piece with its links, closures and bridges. A scenario's Node can be many of these.
struct LayoutNode {
    std::shared_ptr<const Piece> piece;
    Wiring wiring; ///< under the latest revision
    Key chain;
    SequenceCounts counts;
    PieceId group = 0; ///< the first piece of the group that it was laid with; 0 outside groups
    bool fixed = false;
    std::vector<Link> links;         ///< by port
    std::vector<Trail::Mark> trails; ///< by port: the step of the trail that the driver came from
    Way way;
    ExitChances exits;
    bool leads_on = true; ///< some way through it meets no closure, as far as roads are laid

    std::vector<Gap> gaps;
    std::vector<Range> standing; ///< the extent without the gaps
    std::vector<Range> shown;    ///< what stood in the last world; the rest can go unseen wherever it lies
    std::vector<Bridge> bridges;
    std::vector<Footprint> footprints; ///< of the stretches that were checked for collisions; sorted
    bool is_in_horizon = false;

    /// The pieces that a condition could still put in its place. It is fixed before any of them would be seen.
    std::vector<std::shared_ptr<const Piece>> stand_ins;

    // Scratch marks of one pass.
    bool reached = false;
    bool kept = false;

    PieceId id() const { return piece->id; }
    const Port& described(std::size_t port) const { return described_port(*piece, wiring, port); }
    /// A port's identity across edits, which keys its sequence and its draws.
    PortRef stable_ref(std::size_t port) const { return {wiring.number, port}; }
    bool reaches(std::size_t port) const;
    void apply_gaps();
};

/// A part of a piece.
struct NodePart {
    LayoutNode* node = nullptr;
    Range s;

    /// Whether any of it is left, outside the gaps.
    bool stands() const;
};

/// Where the driver is.
struct Viewpoint {
    Vec2 eye;
    double heading = 0; ///< rad, of travel
    PieceId piece = 0;
    double s = 0; ///< m, on a course
};

class LayoutGraph {
public:
    /// The layout is brought up to date each time the driver has moved this far, m. It must stay below the leeway.
    static constexpr double stride = 5;
    /// An update holds for a driver who is up to this far from its viewpoint, m, so it may take its time.
    /// With less, a step waits for the worker at high speed; with more, choices are final sooner.
    static constexpr double leeway = 15;

    LayoutGraph(double view_radius, Revision first);
    LayoutGraph(const LayoutGraph& other);
    LayoutGraph& operator=(const LayoutGraph&) = delete;

    /// The nodes must have their new wiring.
    void set_revision(Revision next);

    LayoutNode& add(std::shared_ptr<const Piece> piece, Key chain);
    LayoutNode* find(PieceId id) const;
    /// The nodes whose bounding circle meets this one, sorted by id.
    std::vector<LayoutNode*> near(Vec2 centre, double radius) const;
    /// Unlinks and removes the nodes that are not marked as kept.
    void remove_unkept();
    void link(LayoutNode& from, std::size_t from_port, LayoutNode& to, std::size_t to_port);
    void unlink(LayoutNode& node, std::size_t port);
    /// Asserts what holds between two updates.
    void check_invariants() const;

    /// Whether the reach of that part of a piece touches the view, or comes within `margin` m of it.
    bool touches(const Piece& piece, Range s, double margin = 0) const;
    /// Whether it would show if that part changed now. Before the first frame nothing does.
    bool is_seen(const Piece& piece, Range s, double margin = 0) const;
    /// Whether it would show if that part were taken away.
    bool is_missed(const NodePart& part) const;

    Sight sight() const { return {viewpoint.eye, visibility}; }
    LayoutNode& root() const { return *find(viewpoint.piece); }

    Revision revision;
    std::vector<std::unique_ptr<LayoutNode>> nodes; ///< sorted by id
    BoxIndex boxes; ///< of the nodes, so that laying a town does not take the square of its size
    Range heights;  ///< m: it holds those of all footprints
    Viewpoint viewpoint;
    std::size_t came_by = no_port; ///< the port by which the driver entered their piece
    double visibility;             ///< m
    double reach;                  ///< m, the greatest of any piece
    /// Within this many m of the driver every way ahead is laid, and checked for collisions.
    double horizon;
    bool starting = true;
    bool changed = true; ///< since the last world was made
};

} // namespace roadloom

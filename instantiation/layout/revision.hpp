// The network that new pieces come from, and what it says of the pieces that came from earlier ones.
#pragma once

#include "instantiation/layout/placer.hpp"

namespace roadloom {

/// A piece's ports under one revision.
struct Wiring {
    struct Socket {
        /// In that revision. Nothing where the port is gone, or has another cross section there.
        std::optional<PortRef> ref;
        /// Its alternatives lead to that revision's ports, and all fit the piece. Null in a piece of that revision.
        std::shared_ptr<const Port> described;
    };

    std::optional<std::size_t> node; ///< in that revision; nothing where it is gone
    std::size_t number = 0;          ///< see Revision::number_of
    std::vector<Socket> sockets;     ///< by port
};

class Revision {
public:
    explicit Revision(std::shared_ptr<const Network> network, const Revision* before = nullptr);

    const Network& network() const { return *placer_.network(); }
    const Placer& placer() const { return placer_; }
    bool has_random_stretches() const { return has_random_stretches_; }

    /// A node keeps its number through edits, wherever it stands in the file. Random draws and sequences go by it.
    std::size_t number_of(std::size_t node) const { return numbers_by_index_[node]; }

    /// Of a piece of this revision.
    Wiring wiring_of(const Piece& piece) const;

    /// Of an older piece, which had the wiring `old` under `before`. A port that is gone keeps those of its
    /// alternatives that are left. `faults` gets, by port, why the road could not go on there as it should.
    Wiring rewired(const Piece& piece, const Wiring& old, const Revision& before,
                   std::vector<std::string>& faults) const;

    /// The port of the same name, if there is one.
    std::optional<PortRef> successor(const Network& before, PortRef port) const;

private:
    Port carried_over(const Port& old, const Network& before) const;
    std::optional<std::size_t> node_named(const std::string& name) const;

    Placer placer_;
    std::map<std::string, std::size_t> numbers_; // of all that there have been
    std::vector<std::size_t> numbers_by_index_;
    std::map<std::string, std::size_t> indices_;
    bool has_random_stretches_ = false;
};

bool has_random_stretch(const Node& node);

const Port& described_port(const Piece& piece, const Wiring& wiring, std::size_t port);

/// Whether a piece of that port's node can be joined to the end.
bool fits(const Neighbour& end, const Network& network, PortRef to);

} // namespace roadloom

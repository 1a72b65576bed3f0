#pragma once

#include "instantiation/mesh/view_meshes.hpp"

#include <future>

namespace roadloom {

/// Keeps the meshes ahead of a moving view, on another thread.
class MeshSupply {
public:
    MeshSupply(const Detail& detail, unsigned threads) : meshes_(detail, threads) {}

    /// The newest parts. It waits only where those would leave some of the view bare, as at the first call.
    const Parts& parts_for(const World& world, const View& view);

private:
    void order(const World& world, const View& view);
    void receive();
    bool covers(const View& view) const;

    ViewMeshes meshes_;
    Parts parts_;
    std::optional<View> covered_; ///< by parts_
    World ordered_world_;
    View ordered_view_;
    std::future<Parts> pending_; ///< last, so that its work ends before the rest is destroyed
};

} // namespace roadloom

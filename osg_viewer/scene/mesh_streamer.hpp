#pragma once

#include "osg_viewer/scene/part_nodes.hpp"

#include <future>

namespace roadloom {

/// Streams in the meshes around a moving view, which a worker builds, and fades from one set of them to the next.
class MeshStreamer {
public:
    static constexpr double fade_time = 0.6; ///< s

    MeshStreamer(const Materials& materials, const Detail& detail, unsigned threads, Pace pace);

    osg::Node& node() const { return *root_; }
    const std::vector<SignalHead>& signals() const { return signals_; }

    /// In real time it waits only where the parts would leave some of the view bare, as at the first call.
    /// Returns whether a fade starts or ends.
    bool advance(const Frame& frame);

private:
    using Nodes = std::map<std::shared_ptr<const Part>, osg::ref_ptr<osg::Node>>;

    struct Delivery {
        Parts parts;
        Nodes nodes;
    };

    void order(const Frame& frame, const View& view);
    Delivery make(const World& world, const View& view, const std::vector<SignFace>& faces);
    void receive(double time);
    void end_fade();
    bool covers(const View& view) const;

    Pace pace_;
    ViewMeshes meshes_;    // owned by the worker
    PartNodes part_nodes_; // likewise
    Nodes made_;           // likewise

    osg::ref_ptr<osg::Group> root_ = new osg::Group;
    osg::ref_ptr<osg::Group> steady_ = new osg::Group;
    osg::ref_ptr<osg::Group> coming_ = new osg::Group;
    osg::ref_ptr<osg::Group> going_ = new osg::Group;
    Delivery shown_;
    std::vector<SignalHead> signals_;
    std::optional<double> fade_start_; // s
    std::optional<View> covered_;      // by shown_
    World ordered_world_;
    View ordered_view_;
    std::vector<SignFace> ordered_faces_;
    std::vector<SignFace> shown_faces_;
    std::future<Delivery> pending_; // last, so that its work ends before the rest is destroyed
};

} // namespace roadloom

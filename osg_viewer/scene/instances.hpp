#pragma once

#include "osg_viewer/scene/geometry.hpp"

namespace roadloom {

/// A batch that casts shadows, and whose instances are listed anew for every frame.
class Instances {
public:
    explicit Instances(const osg::ref_ptr<Batch>& batch);

    Batch& batch() const { return *batch_; }

    void clear();
    /// In the order of instance_attributes.
    void add(const std::array<osg::Vec4f, 4>& values);
    /// After the last one.
    void finish();

private:
    osg::ref_ptr<Batch> batch_;
    std::array<osg::ref_ptr<osg::Vec4Array>, 4> attributes_;
};

} // namespace roadloom

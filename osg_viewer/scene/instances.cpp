#include "osg_viewer/scene/instances.hpp"

namespace roadloom {

Instances::Instances(const osg::ref_ptr<Batch>& batch) : batch_(batch) {
    const osg::ref_ptr buffer = new osg::VertexBufferObject; // their own, as they change in every frame
    buffer->setUsage(GL_DYNAMIC_DRAW_ARB);
    for (std::size_t index = 0; index < attributes_.size(); ++index) {
        attributes_.at(index) = new osg::Vec4Array;
        attributes_.at(index)->setVertexBufferObject(buffer);
        batch_->setVertexAttribArray(instance_attributes.at(index), attributes_.at(index), osg::Array::BIND_PER_VERTEX);
    }
    batch_->setCullingActive(false);
}

void Instances::clear() {
    for (const auto& attribute : attributes_)
        attribute->clear();
}

void Instances::add(const std::array<osg::Vec4f, 4>& values) {
    for (std::size_t index = 0; index < values.size(); ++index)
        attributes_.at(index)->push_back(values.at(index));
}

void Instances::finish() {
    const auto count = static_cast<int>(attributes_[0]->size());
    batch_->setNodeMask(count > 0 ? mask::caster : 0);
    batch_->getPrimitiveSet(0)->setNumInstances(count);
    for (const auto& attribute : attributes_)
        attribute->dirty();
}

} // namespace roadloom

#include "osg_viewer/scene/lamps.hpp"

namespace roadloom {

void Lamps::light(const std::vector<SignalHead>& heads, const Frame& frame) {
    osg::ref_ptr positions = new osg::Vec3Array;
    osg::ref_ptr facings = new osg::Vec3Array;
    osg::ref_ptr colours = new osg::Vec4Array;
    osg::ref_ptr corners = new osg::Vec2Array;
    for (const SignalHead& head : heads) {
        const Vec3 offset = head.position - frame.driver.position;
        const Vec3 facing = at_height(-direction(head.heading), 0);
        const auto add = [&](double place, Colour colour) {
            for (const osg::Vec2f corner : std::array<osg::Vec2f, 4>{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}}) {
                positions->push_back(to_osg(offset + Vec3{0, 0, place * SignalHead::lamp_spacing}));
                facings->push_back(to_osg(facing));
                colours->push_back(to_osg(colour));
                corners->push_back(corner);
            }
        };
        const Aspect aspect = dot(offset, facing) < 5 ? aspect_at(head.turn, frame.time) : Aspect{};
        if (aspect.red)
            add(1, {255, 44, 32});
        if (aspect.amber)
            add(0, {255, 184, 28});
        if (aspect.green)
            add(-1, {36, 255, 160});
    }
    place_->removeChildren(0, 1);
    if (positions->empty())
        return;
    osg::ref_ptr batch = new Batch(materials_.lamp, mask::plain);
    batch->setVertexArray(positions);
    batch->setNormalArray(facings, osg::Array::BIND_PER_VERTEX);
    batch->setColorArray(colours, osg::Array::BIND_PER_VERTEX);
    batch->setTexCoordArray(0, corners);
    batch->add_quads(positions->size() / 4);
    place_->setMatrix(osg::Matrixd::translate(to_osg(frame.driver.position)));
    place_->addChild(batch);
}

} // namespace roadloom

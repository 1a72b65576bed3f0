#include "osg_viewer/scene/shadows.hpp"

#include <osg/Multisample>
#include <osg/PolygonOffset>

namespace roadloom {
namespace {

constexpr int map_pixels = 2048;
constexpr std::array map_radii{50.0, 280.0}; // m
constexpr double map_depth = 1000;           // m to either side of the driver

osg::ref_ptr<osg::Texture2D> depth_texture() {
    osg::ref_ptr texture = new osg::Texture2D;
    texture->setTextureSize(map_pixels, map_pixels);
    texture->setInternalFormat(GL_DEPTH_COMPONENT24);
    texture->setSourceFormat(GL_DEPTH_COMPONENT);
    texture->setSourceType(GL_UNSIGNED_INT);
    texture->setShadowComparison(true);
    texture->setFilter(osg::Texture::MIN_FILTER, osg::Texture::LINEAR);
    return texture;
}

} // namespace

Shadows::Shadows(osg::Group& root, osg::Node& scene, osg::StateSet& receivers) : receivers_(receivers) {
    receivers.setDefine("SHADOWS");
    for (int its_unit = unit::shadows; osg::ref_ptr<osg::Camera> & camera : cameras_) {
        const osg::ref_ptr texture = depth_texture();
        receivers.setTextureAttribute(its_unit++, texture);
        camera = new osg::Camera;
        camera->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
        camera->setRenderOrder(osg::Camera::PRE_RENDER);
        camera->setRenderTargetImplementation(osg::Camera::FRAME_BUFFER_OBJECT);
        camera->attach(osg::Camera::DEPTH_BUFFER, texture);
        camera->setImplicitBufferAttachmentMask(0, 0);
        camera->setDrawBuffer(GL_NONE);
        camera->setReadBuffer(GL_NONE);
        camera->setViewport(0, 0, map_pixels, map_pixels);
        camera->setClearMask(GL_DEPTH_BUFFER_BIT);
        camera->setCullMask(mask::caster | mask::car);
        camera->getOrCreateStateSet()->setDefine("CASTING");
        camera->getStateSet()->setAttributeAndModes(new osg::PolygonOffset(2, 200));
        camera->addChild(&scene);
        root.addChild(camera);
    }
}

void Shadows::follow(Vec3 driver, Vec3 to_sun) {
    const Axes axes = Axes::turned(heading_of(-to_sun.plan()), -std::asin(to_sun.z));
    for (std::size_t index = 0; index < cameras_.size(); ++index) {
        // It moves by whole texels, or the shadows' edges would crawl.
        const double radius = map_radii.at(index);
        const auto slip = [&](Vec3 axis) { return std::remainder(dot(driver, axis), 2 * radius / map_pixels) * axis; };
        osg::Camera& camera = *cameras_.at(index);
        look_through(camera,
                     {driver - slip(axes.left) - slip(axes.up),
                      axes,
                      {{-radius, radius}, {-radius, radius}},
                      {-map_depth, map_depth},
                      true},
                     driver);
        set_uniform(receivers_, index == 0 ? "to_near_shadows" : "to_far_shadows",
                    osg::Matrixf(osg::Matrixd::translate(to_osg(driver)) * camera.getViewMatrix() *
                                 camera.getProjectionMatrix() * osg::Matrixd::translate(1, 1, 1) *
                                 osg::Matrixd::scale(0.5, 0.5, 0.5)));
    }
}

} // namespace roadloom

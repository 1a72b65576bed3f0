#include "osg_viewer/renderer.hpp"

#include "osg_viewer/camera.hpp"
#include "osg_viewer/car_mesh.hpp"
#include "osg_viewer/mesh_supply.hpp"
#include "osg_viewer/scene_nodes.hpp"

#include <fmt/format.h>
#include <osg/BlendFunc>
#include <osgViewer/Viewer>

#include <thread>

namespace roadloom {
namespace {

Detail detail_for(Quality quality) {
    constexpr std::array<Detail, 3> details{{{.cells = 10, .texels = 128, .object_bias = 0},
                                             {.cells = 20, .texels = 128, .object_bias = 1},
                                             {.cells = 32, .texels = 256, .object_bias = 2}}};
    return details[static_cast<std::size_t>(quality)];
}

unsigned mesh_threads(const ViewOptions& options) {
    constexpr unsigned most_of_use = 8;
    return std::min(options.threads > 0 ? options.threads : std::thread::hardware_concurrency() / 2, most_of_use);
}

/// Text at a fixed place on the screen.
class Label {
public:
    /// `anchor` is that place, in shares of the screen from its lower left; `size` is a share of its height.
    Label(osg::Group& overlay, Vec2 anchor, double size) : anchor_(anchor), size_(size) { overlay.addChild(group_); }

    void show(Font& font, const std::string& text, int width, int height) {
        if (shown_ == std::tie(text, width, height))
            return;
        shown_ = {text, width, height};
        group_->removeChildren(0, 1);
        if (text.empty())
            return;
        const Picture picture = label_picture(font, text, std::max(static_cast<int>(size_ * height), 9), width * 4 / 5);
        const Vec3 corner{std::floor(anchor_.x * (width - picture.width())),
                          std::floor(anchor_.y * (height - picture.height())), 0};
        group_->addChild(osg::createTexturedQuadGeometry(to_osg(corner), osg::Vec3d(picture.width(), 0, 0),
                                                         osg::Vec3d(0, picture.height(), 0), 0, 1, 1, 0));
        group_->getChild(0)->getOrCreateStateSet()->setTextureAttributeAndModes(0, texture_of(picture));
    }

private:
    osg::ref_ptr<osg::Group> group_ = new osg::Group;
    Vec2 anchor_;
    double size_;
    std::tuple<std::string, int, int> shown_;
};

osg::ref_ptr<osg::Camera> overlay_camera() {
    osg::ref_ptr camera = new osg::Camera;
    camera->setReferenceFrame(osg::Transform::ABSOLUTE_RF);
    camera->setRenderOrder(osg::Camera::POST_RENDER);
    camera->setClearMask(0);
    osg::StateSet& states = *camera->getOrCreateStateSet();
    states.setMode(GL_LIGHTING, osg::StateAttribute::OFF);
    states.setMode(GL_DEPTH_TEST, osg::StateAttribute::OFF);
    states.setAttributeAndModes(new osg::BlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA));
    return camera;
}

osg::State& embed(osgViewer::Viewer& viewer, const ViewOptions& options) {
    osg::State& state = *viewer.setUpViewerAsEmbeddedInWindow(0, 0, options.width, options.height)->getState();
    viewer.setKeyEventSetsDone(0);
    viewer.getCamera()->setComputeNearFarMode(osg::CullSettings::DO_NOT_COMPUTE_NEAR_FAR);
    viewer.getCamera()->setClearMask(GL_DEPTH_BUFFER_BIT);
    viewer.realize();
    state.initializeExtensionProcs();
    if (!state.get<osg::GLExtensions>()->isGlslSupported)
        throw DisplayError("the OpenGL driver has no shaders; version 2.1 is needed");
    return state;
}

osg::Matrixd car_matrix(const DriverState& driver) {
    const auto [x, y, z] = CarAxes(driver);
    const Vec3 at = driver.position;
    return {x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, z.x, z.y, z.z, 0, at.x, at.y, at.z, 1};
}

} // namespace

struct Renderer::State {
    osgViewer::Viewer viewer;
    Font font;
    NodeMaker maker;
    MeshSupply supply;
    std::optional<Ground> ground;
    std::map<std::shared_ptr<const Part>, osg::ref_ptr<osg::Node>> nodes;
    Parts shown;
    osg::ref_ptr<osg::Group> root = new osg::Group;
    osg::ref_ptr<osg::Group> land = new osg::Group;
    osg::ref_ptr<osg::MatrixTransform> car = maker.node_of(car_mesh());
    osg::ref_ptr<osg::Camera> overlay = overlay_camera();
    Label message{*overlay, {0.5, 0.88}, 0.045};
    Label speed{*overlay, {0.98, 0.03}, 0.045};
    Label help{*overlay, {0.02, 0.03}, 0.022};

    explicit State(const ViewOptions& options)
        : maker(Materials(embed(viewer, options)), font),
          supply(detail_for(quality_for(options)), mesh_threads(options)) {
        for (const auto& node : std::initializer_list<osg::ref_ptr<osg::Node>>{car, land, maker.sky(), overlay})
            root->addChild(node);
        viewer.setSceneData(root);
    }

    void show(const Parts& parts) {
        if (parts == shown)
            return;
        shown = parts;
        auto earlier = std::exchange(nodes, {});
        land->removeChildren(0, land->getNumChildren());
        for (const auto& part : parts) {
            const auto known = earlier.find(part);
            land->addChild(nodes[part] = known != earlier.end() ? known->second : maker.node_of(*part));
        }
    }

    template <typename T>
    void set_uniform(const char* name, osg::Uniform::Type type, const T& value) {
        root->getOrCreateStateSet()->getOrCreateUniform(name, type)->set(value);
    }

    void look_through(const Eye& eye, const Frame& frame, int height) {
        osg::Camera& camera = *viewer.getCamera();
        const osg::Matrixd turn = osg::Matrixd::lookAt({}, to_osg(eye.forward), to_osg(eye.up));
        camera.setViewMatrix(osg::Matrixd::translate(-to_osg(eye.position)) * turn);
        const auto [x, y] = (eye.parallel ? 1 : eye.depth.low) * eye.half_size;
        camera.setProjectionMatrix(eye.parallel ? osg::Matrixd::ortho(-x, x, -y, y, eye.depth.low, eye.depth.high)
                                                : osg::Matrixd::frustum(-x, x, -y, y, eye.depth.low, eye.depth.high));
        set_uniform("eye_to_world", osg::Uniform::FLOAT_MAT4, osg::Matrixf(osg::Matrixd::inverse(turn)));
        set_uniform("driver", osg::Uniform::FLOAT_VEC3, osg::Vec3f(to_osg(frame.driver.position - eye.position)));
        set_uniform("pixel_size", osg::Uniform::FLOAT, static_cast<float>(2 * eye.half_size.y / height));
        set_uniform("visibility", osg::Uniform::FLOAT, static_cast<float>(frame.visibility));
    }

    void resize(int width, int height) {
        viewer.getCamera()->getGraphicsContext()->resized(0, 0, width, height);
        viewer.getCamera()->setViewport(0, 0, width, height);
        overlay->setProjectionMatrixAsOrtho2D(0, width, 0, height);
    }
};

Labels labels_for(const Frame& frame) {
    return {.message = frame.message, .speed = fmt::format("{:.0f} km/h", std::abs(frame.driver.speed) * 3.6)};
}

Quality quality_for(const ViewOptions& options) {
    if (options.quality)
        return *options.quality;
    const auto* name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    for (const char* software : {"llvmpipe", "softpipe", "SWR", "Software"})
        if (name != nullptr && std::string_view(name).find(software) != std::string_view::npos)
            return Quality::low;
    return Quality::high;
}

Renderer::Renderer(const ViewOptions& options) : state_(std::make_unique<State>(options)) {}

Renderer::~Renderer() = default;

void Renderer::draw(const Frame& frame, const ViewOptions& options, const Labels& labels) {
    State& state = *state_;
    if (!state.ground)
        state.ground.emplace(frame.world);
    state.ground->set_world(frame.world);
    const Eye eye = eye_for(frame, options, *state.ground);

    state.resize(options.width, options.height);
    state.look_through(eye, frame, options.height);
    state.show(state.supply.parts_for(frame.world, {frame.driver.position.plan(), frame.visibility}));
    state.car->setMatrix(car_matrix(frame.driver));
    state.car->setNodeMask(options.camera == Camera::driver ? 0 : ~0U);
    state.message.show(state.font, labels.message, options.width, options.height);
    state.speed.show(state.font, labels.speed, options.width, options.height);
    state.help.show(state.font, labels.help, options.width, options.height);
    state.viewer.frame(frame.time);
}

} // namespace roadloom

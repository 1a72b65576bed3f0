#include "osg_viewer/scene/renderer.hpp"

#include "base/thread_time.hpp"
#include "instantiation/mesh/vehicle_mesh.hpp"
#include "osg_viewer/scene/crossings.hpp"
#include "osg_viewer/scene/daylight.hpp"
#include "osg_viewer/scene/figures.hpp"
#include "osg_viewer/scene/lamps.hpp"
#include "osg_viewer/scene/mesh_streamer.hpp"
#include "osg_viewer/scene/overlay.hpp"
#include "osg_viewer/scene/panes.hpp"
#include "osg_viewer/scene/shadows.hpp"
#include "osg_viewer/scene/street_lighting.hpp"
#include "osg_viewer/scene/vehicles.hpp"

#include <fmt/format.h>
#include <osg/PolygonMode>
#include <osgUtil/SceneView>
#include <osgViewer/GraphicsWindow>

#include <functional>
#include <thread>

namespace roadloom {
namespace {

Detail detail_for(Quality quality) {
    constexpr std::array<Detail, 3> details{{{.cells = 5, .texels = 128, .wood_spacing = 22, .has_trim = false},
                                             {.cells = 20, .texels = 128, .object_bias = 1, .tufts = 0.6},
                                             {.cells = 32, .texels = 256, .object_bias = 2, .tufts = 1.6}}};
    return details[static_cast<std::size_t>(quality)];
}

unsigned mesh_threads(const ViewOptions& options, Pace pace) {
    constexpr unsigned most_of_use = 8;
    const unsigned cores = std::thread::hardware_concurrency();
    return std::min(options.threads > 0 ? options.threads : pace == Pace::patient ? cores : cores / 2, most_of_use);
}

bool is_software_renderer() {
    return std::ranges::any_of(std::array{"llvmpipe", "softpipe", "SWR", "Software"},
                               [](const char* name) { return renderer_name().find(name) != std::string::npos; });
}

osg::ref_ptr<osg::GraphicsContext> current_context() {
    osg::ref_ptr context = new osgViewer::GraphicsWindowEmbedded(0, 0, 1, 1);
    context->makeCurrent();
    if (const auto version = context->getState()->get<osg::GLExtensions>()->glVersion; version < 3.29F)
        throw DisplayError(
            fmt::format("OpenGL 3.3 is needed, but the driver '{}' has {:.1f}", renderer_name(), version));
    return context;
}

void count_drawing(osgUtil::RenderBin& bin, FrameCost& cost) {
    for (const osgUtil::RenderLeaf* leaf : bin.getRenderLeafList()) {
        if (const osg::Geometry* geometry = leaf->getDrawable()->asGeometry()) {
            const osg::PrimitiveSet& indices = *geometry->getPrimitiveSet(0);
            ++cost.draw_calls;
            cost.triangles +=
                static_cast<std::size_t>(indices.getNumIndices() / 3) * std::max(indices.getNumInstances(), 1);
        }
    }
    for (const auto& [number, inner] : bin.getRenderBinList())
        count_drawing(*inner, cost);
    if (auto* streamer = dynamic_cast<osgUtil::RenderStage*>(&bin))
        for (const auto* stages : {&streamer->getPreRenderList(), &streamer->getPostRenderList()})
            for (const auto& [order, other] : *stages)
                count_drawing(*other, cost);
}

osg::Matrixd car_matrix(const DriverState& driver) {
    const auto [x, y, z] = car_axes(driver);
    const Vec3 at = driver.position;
    return {x.x, x.y, x.z, 0, y.x, y.y, y.z, 0, z.x, z.y, z.z, 0, at.x, at.y, at.z, 1};
}

} // namespace

struct Renderer::State {
    osg::ref_ptr<osg::GraphicsContext> context = current_context();
    Quality quality;
    Materials materials{*context->getState(), quality, is_software_renderer()};
    std::function<std::unique_ptr<MeshStreamer>()> make_stage;
    std::unique_ptr<MeshStreamer> streamer = make_stage();
    Lamps lamps{materials};
    CrossingView crossings{materials};
    ActorModels actor_models{materials};
    Vehicles vehicles{materials, quality};
    FigureView figures{materials, quality};
    TunnelView tunnels{materials};
    Overlay overlay;
    osg::ref_ptr<osg::MatrixTransform> car =
        solid_node(vehicle_mesh(VehicleKind::saloon, false, {{170, 36, 34}}), materials);
    osg::ref_ptr<osg::Group> scene = new osg::Group;
    Panes panes{*scene};
    std::optional<Shadows> shadows;
    std::optional<Ground> ground;
    osg::ref_ptr<osg::Group> root = new osg::Group;
    osg::ref_ptr<osgUtil::SceneView> view = new osgUtil::SceneView;
    bool needs_warming; // the shaders of fading parts are not compiled yet

    State(const ViewOptions& options, Pace pace)
        : quality(quality_for(options)), make_stage([this, pace, threads = mesh_threads(options, pace)] {
              return std::make_unique<MeshStreamer>(materials, detail_for(quality), threads, pace);
          }),
          overlay(*context->getState(), pace), needs_warming(pace == Pace::real_time) {
        car->setNodeMask(mask::car);
        scene->addChild(car);
        scene->addChild(&streamer->node());
        scene->addChild(&vehicles.node());
        scene->addChild(&actor_models.node());
        scene->addChild(&figures.node());
        scene->addChild(&lamps.node());
        scene->addChild(&crossings.node());
        scene->addChild(&tunnels.node());
        scene->addChild(sky_node(materials));
        root->setStateSet(materials.shared);
        root->addChild(&panes.node());
        root->addChild(&overlay.node());
        if (quality == Quality::high)
            shadows.emplace(*root, *scene, panes.states());

        view->setDefaults(osgUtil::SceneView::NO_SCENEVIEW_LIGHT);
        view->setState(context->getState());
        view->setFrameStamp(new osg::FrameStamp);
        view->setComputeNearFarMode(osg::CullSettings::DO_NOT_COMPUTE_NEAR_FAR);
        view->setCullingMode(osg::CullSettings::VIEW_FRUSTUM_SIDES_CULLING);
        view->getCamera()->setGraphicsContext(context);
        view->setClearColor({0, 0, 0, 1});
        view->setSceneData(root);
    }

    void set_style(const Frame& frame, const ViewOptions& options) {
        const Daylight light = daylight(frame.weather);
        set_uniforms(*materials.shared, light, frame);
        set_street_lighting(*materials.shared, frame, light.darkness);
        set_define(panes.states(), "PER_PIXEL", quality != Quality::low || light.headlights > 0 || light.darkness > 0);
        set_define(panes.states(), "TUNNELS", tunnels.are_needed());
        set_define(panes.states(), "WIREFRAME", options.wireframe);
        materials.set_wireframe(options.wireframe);
        if (shadows)
            shadows->follow(frame.driver.position, light.to_sun);
    }
};

std::string renderer_name() {
    const auto* name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
    return name != nullptr ? name : "";
}

Quality quality_for(const ViewOptions& options) {
    return options.quality ? *options.quality : is_software_renderer() ? Quality::low : Quality::high;
}

Renderer::Renderer(const ViewOptions& options, Pace pace) : state_(std::make_unique<State>(options, pace)) {}

Renderer::~Renderer() = default;

FrameCost Renderer::prepare(const Frame& frame, const ViewOptions& options, const Labels& labels) {
    State& state = *state_;
    const double start = thread_time_ms();
    if (!state.ground)
        state.ground.emplace(frame.world);
    state.ground->set_world(frame.world);
    const bool changes_detail = state.streamer->advance(frame);
    state.tunnels.show(frame);
    state.actor_models.show(frame, options.seat, state.tunnels, *state.ground);
    state.lamps.light(state.streamer->signals(), frame, options, state.actor_models,
                      daylight(frame.weather).headlights > 0);
    state.vehicles.show(frame, options.seat, state.actor_models, state.tunnels, *state.ground);
    state.figures.show(frame, options.seat, state.actor_models, state.tunnels, *state.ground);
    set_uniform(*state.car->getOrCreateStateSet(), "own_tunnel_depth",
                state.tunnels.depth_of(frame.driver.position, *state.ground));
    state.crossings.show(frame, *state.ground);
    state.car->setMatrix(car_matrix(frame.driver));
    state.set_style(frame, options);
    state.panes.show(panes_for(frame, options, *state.ground), frame.driver.position, options);
    const VehicleState* seated = frame.find_vehicle(options.seat);
    state.overlay.show(frame, labels, seated != nullptr ? seated->speed : frame.driver.speed, options);
    state.view->setViewport(0, 0, options.width, options.height);
    state.view->getCamera()->setClearMask(options.rig.screens.empty() ? 0 : GL_COLOR_BUFFER_BIT);

    if (std::exchange(state.needs_warming, false)) {
        set_define(state.panes.states(), "FADING", true);
        state.view->cull();
        state.view->draw();
        set_define(state.panes.states(), "FADING", false);
    }
    state.view->cull();
    FrameCost cost{.cpu_ms = thread_time_ms() - start, .changes_detail = changes_detail};
    count_drawing(*state.view->getRenderStage(), cost);
    return cost;
}

void Renderer::draw() {
    state_->view->draw();
}

void Renderer::forget() {
    State& state = *state_;
    std::unique_ptr<MeshStreamer> fresh = state.make_stage();
    state.scene->replaceChild(&state.streamer->node(), &fresh->node());
    state.streamer = std::move(fresh);
    state.ground.reset();
}

} // namespace roadloom

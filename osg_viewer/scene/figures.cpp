#include "osg_viewer/scene/figures.hpp"

#include "osg_viewer/art/figure_look.hpp"
#include "osg_viewer/art/figure_motion.hpp"

namespace roadloom {
namespace {

constexpr std::array finenesses{DetailLevel::fine, DetailLevel::coarse, DetailLevel::far};
constexpr double coarse_factor = 4;      // times as far as the fine shape is used
constexpr double bird_sight = 3000;      // spans, from which on a bird is a third of a pixel wide
constexpr double slope_matters_to = 250; // m

osg::ref_ptr<osg::StateSet> states_of(FigureKind kind) {
    osg::ref_ptr states = new osg::StateSet;
    set_uniform(*states, "figure_width", static_cast<float>(build_of(kind).width));
    if (flies(kind))
        return states;
    const Skeleton& skeleton = skeleton_of(kind);
    const osg::ref_ptr gaits = new osg::Uniform(osg::Uniform::FLOAT_VEC4, "gaits", 4);
    for (unsigned index = 0; const Gait& gait : skeleton.gaits)
        gaits->setElement(index++, osg::Vec4f(osg::Vec4d(gait.stride, gait.duty, gait.lift, gait.bob)));
    states->addUniform(gaits);
    set_uniform(*states, "is_person", is_person(kind));
    set_uniform(*states, "arm", osg::Vec2f(osg::Vec2d(skeleton.shoulder, skeleton.elbow)));
    set_uniform(*states, "leg", osg::Vec4f(osg::Vec4d(skeleton.hip, skeleton.knee, skeleton.ankle, skeleton.toe)));
    for (const auto& [name, value] :
         {std::pair{"withers", skeleton.withers}, {"poll", skeleton.poll}, {"grazing", skeleton.grazing}})
        set_uniform(*states, name, osg::Vec2f(osg::Vec2d(value.x, value.y)));
    return states;
}

osg::ref_ptr<Batch> figure_batch(const FigureMesh& figure, osg::StateSet* states) {
    osg::ref_ptr batch = new Batch(states, 0);
    fill_shape(*batch, figure.mesh);
    osg::ref_ptr colours = new osg::Vec4Array;
    osg::ref_ptr parts = new osg::Vec4Array;
    for (const BodyPart& part : figure.parts) {
        colours->push_back(to_osg(part.colour));
        parts->push_back(osg::Vec4d(static_cast<int>(part.limb), static_cast<int>(part.slot), part.feature, part.hip));
    }
    batch->setColorArray(colours, osg::Array::BIND_PER_VERTEX);
    batch->setTexCoordArray(0, parts);
    return batch;
}

/// A figure's whole metres into a tunnel share a float with its features, above their bits.
constexpr double depth_unit = 65536;

/// A float holds 24 bits exactly.
float in_one_float(Colour colour) {
    return static_cast<float>(colour.red << 16 | colour.green << 8 | colour.blue);
}

/// The ground's rise for a metre ahead.
double slope_under(const Figure& figure, Ground& ground) {
    const Vec3 normal = ground.at(figure.position).normal;
    return -dot(normal.plan(), direction(figure.heading)) / std::max(normal.z, 0.7);
}

} // namespace

FigureView::FigureView(const Materials& materials, Quality quality) : fine_within_(quality == Quality::low ? 35 : 90) {
    for (std::size_t index = 0; index < figure_names.size(); ++index) {
        const auto kind = static_cast<FigureKind>(index);
        const osg::ref_ptr states = states_of(kind);
        for (const DetailLevel detail_level : finenesses)
            place_->addChild(
                with_material(&shapes_.emplace_back(figure_batch(figure_mesh(kind, detail_level), states)).batch(),
                              flies(kind) ? materials.bird : materials.walker));
    }
}

void FigureView::show(const Frame& frame, std::optional<std::uint32_t> seat, const ActorModels& models,
                      const TunnelView& tunnels, Ground& ground) {
    for (Instances& shape : shapes_)
        shape.clear();
    figures_.clear();
    for (const Crowd& crowd : frame.crowds.layers)
        crowd.add_figures(frame.time, figures_);
    const VehicleState* seated = frame.find_vehicle(seat);
    const Vec3 eye = seated != nullptr ? seated->position : frame.driver.position;
    for (const Figure& figure : figures_) {
        const double away = norm(figure.position - eye);
        const double span = build_of(figure.kind).width;
        if (distance(figure.position.plan(), frame.driver.position.plan()) > frame.visibility ||
            (flies(figure.kind) && away > bird_sight * span))
            continue;
        const ActorView* actor = frame.actor_of(figure);
        if (models.has_model(actor))
            continue;
        const FigureLook look = actor != nullptr ? look_of(figure, *actor) : look_of(figure.kind, figure.id);
        osg::Vec4d motion;
        double slope = 0;
        if (flies(figure.kind)) {
            const WingBeat beat = wing_beat_of(figure, frame.time);
            motion = {beat.phase, beat.strength, beat.roll, 0};
        } else {
            const Stance stance = stance_of(figure, look.size, frame.time);
            motion = {stance.phases[0], stance.phases[1], stance.gait, stance.grazing};
            if (!is_person(figure.kind) && away < slope_matters_to)
                slope = slope_under(figure, ground);
        }
        const float depth = is_person(figure.kind) ? tunnels.depth_of(figure.position, ground) : 0;
        const double fine_within = flies(figure.kind) ? fine_within_ * span / 2 : fine_within_;
        const std::size_t detail_level = away < fine_within ? 0 : away < coarse_factor * fine_within ? 1 : 2;
        shapes_[finenesses.size() * static_cast<std::size_t>(figure.kind) + detail_level].add(
            {osg::Vec4d(to_osg(figure.position - eye), figure.heading), motion,
             osg::Vec4f(in_one_float(look.skin), in_one_float(look.hair), in_one_float(look.top),
                        in_one_float(look.bottom)),
             osg::Vec4d(look.size, look.stoutness, look.features + depth_unit * std::ceil(std::max(depth, 0.0F)),
                        slope)});
    }
    for (Instances& shape : shapes_)
        shape.finish();
    place_->setMatrix(osg::Matrixd::translate(to_osg(eye)));
}

} // namespace roadloom

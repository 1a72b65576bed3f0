#include "osg_viewer/art/figure_mesh.hpp"

namespace roadloom {
namespace {

constexpr DetailLevel near_only = DetailLevel::fine;
constexpr DetailLevel mid = DetailLevel::coarse;
constexpr DetailLevel always = DetailLevel::far;
constexpr Colour undyed{255, 255, 255};
constexpr Colour dimmed{190, 190, 190};
constexpr Colour jet{28, 25, 24};

// clang-format off
void sculpt_head(BodyLofter& body) {
    body.add({Limb::trunk, ColourSlot::skin, {225, 220, 220}, mid}, {{{-0.015, 0, 1.45}, 0.054, 0.056}, {{0, 0, 1.58}, 0.048, 0.048}});
    body.add({Limb::trunk, ColourSlot::skin},
             {{{0.035, 0, 1.525}, 0.04, 0.03}, {{0.022, 0, 1.56}, 0.072, 0.057}, {{0.012, 0, 1.61}, 0.09, 0.072, always},
              {{0.008, 0, 1.67}, 0.094, 0.075}, {{0.005, 0, 1.715}, 0.07, 0.058}, {{0.005, 0, 1.735}, 0.03, 0.03}});
    body.add_ball({Limb::trunk, ColourSlot::hair, undyed, mid}, {-0.008, 0, 1.682}, {0.108, 0.086, 0.072});
    body.add_ball({Limb::trunk, ColourSlot::hair, undyed, near_only}, {-0.03, 0, 1.645}, {0.078, 0.075, 0.085});
    body.add({Limb::trunk, ColourSlot::hair, undyed, mid, feature::long_hair},
             {{{-0.085, 0, 1.4}, 0.035, 0.075}, {{-0.055, 0, 1.52}, 0.062, 0.095}, {{-0.03, 0, 1.68}, 0.08, 0.088}});
    body.add_ball({Limb::trunk, ColourSlot::skin, {245, 230, 228}, near_only}, {0.1, 0, 1.618}, {0.018, 0.014, 0.026});
    body.add_ball({Limb::trunk, ColourSlot::skin, {240, 225, 222}, near_only}, {0.005, 0.076, 1.625}, {0.016, 0.009, 0.028});
    body.add_ball({Limb::trunk, ColourSlot::none, {52, 42, 40}, near_only}, {0.091, 0.031, 1.645}, {0.007, 0.013, 0.007});
    body.add_ball({Limb::trunk, ColourSlot::skin, {205, 150, 150}, near_only}, {0.092, 0, 1.575}, {0.009, 0.024, 0.006});
}

void sculpt_person(BodyLofter& body) {
    sculpt_head(body);
    body.add({Limb::trunk, ColourSlot::top},
             {{{0, 0, 0.93}, 0.122, 0.178}, {{0, 0, 1.08}, 0.108, 0.156, mid}, {{0.004, 0, 1.2}, 0.116, 0.165},
              {{0.006, 0, 1.32}, 0.122, 0.178}, {{-0.004, 0, 1.42}, 0.096, 0.192, always}, {{-0.01, 0, 1.465}, 0.07, 0.135},
              {{-0.012, 0, 1.5}, 0.056, 0.062}});
    body.add({Limb::trunk, ColourSlot::top, undyed, mid, feature::coat},
             {{{0, 0, 0.72}, 0.165, 0.205}, {{0, 0, 0.92}, 0.132, 0.188}, {{0, 0, 1.08}, 0.11, 0.158}});
    body.add({Limb::trunk, ColourSlot::bottom, undyed, mid},
             {{{0, 0, 0.8}, 0.06, 0.09}, {{-0.005, 0, 0.87}, 0.108, 0.165}, {{0, 0, 0.97}, 0.108, 0.165}});
    body.add_ball({Limb::trunk, ColourSlot::bottom, dimmed, mid, feature::rucksack}, {-0.165, 0, 1.22}, {0.1, 0.15, 0.22});
    body.add({Limb::leg, ColourSlot::bottom},
             {{{0, 0.085, 0.95}, 0.085, 0.08}, {{0.003, 0.089, 0.78}, 0.088, 0.081}, {{0.003, 0.088, 0.57}, 0.066, 0.063},
              {{0, 0.087, 0.49}, 0.059, 0.057}});
    body.add({Limb::leg, ColourSlot::trouser_leg},
             {{{0, 0.087, 0.51}, 0.056, 0.054}, {{-0.003, 0.087, 0.43}, 0.056, 0.053}, {{-0.008, 0.086, 0.34}, 0.058, 0.054},
              {{-0.003, 0.085, 0.16}, 0.042, 0.04}, {{0, 0.085, 0.07}, 0.04, 0.038}});
    body.add({Limb::leg, ColourSlot::none, {48, 42, 40}, mid},
             {{{-0.065, 0.085, 0.04}, 0.032, 0.028}, {{-0.02, 0.085, 0.047}, 0.047, 0.042, mid}, {{0.06, 0.088, 0.04}, 0.04, 0.046},
              {{0.15, 0.092, 0.026}, 0.026, 0.046}, {{0.195, 0.092, 0.02}, 0.014, 0.024}});
    body.add({Limb::arm, ColourSlot::top, {240, 240, 240}, mid},
             {{{0, 0.13, 1.435}, 0.045, 0.03}, {{0, 0.185, 1.395}, 0.058, 0.05, mid}, {{0, 0.207, 1.29}, 0.052, 0.046},
              {{0, 0.22, 1.16}, 0.046, 0.042}});
    body.add({Limb::arm, ColourSlot::sleeve, {240, 240, 240}, mid},
             {{{0, 0.219, 1.18}, 0.042, 0.039}, {{0, 0.222, 1.12}, 0.043, 0.04, mid}, {{0, 0.226, 1.05}, 0.042, 0.039},
              {{0, 0.23, 0.88}, 0.031, 0.028}});
    body.add_ball({Limb::arm, ColourSlot::skin, undyed, mid}, {0.004, 0.23, 0.815}, {0.042, 0.022, 0.088});
}

/// The cuts are a foreleg's and a hind leg's, from the top down, with x from the hip.
void sculpt_legs(BodyLofter& body, BodyPart part, Range hips, const std::array<std::vector<BodyCut>, 2>& legs) {
    for (std::size_t index = 0; std::vector<BodyCut> cuts : legs) {
        part.hip = index++ == 0 ? hips.high : hips.low;
        for (BodyCut& cut : cuts)
            cut.middle.x += part.hip;
        const BodyCut foot = cuts.back();
        body.add(part, std::move(cuts));
        body.add({Limb::leg, ColourSlot::none, jet, near_only, 0, part.hip},
                 {foot, {{foot.middle.x + 0.006, foot.middle.y, 0}, 1.3 * foot.depth, 1.15 * foot.width}});
    }
}

void sculpt_deer(BodyLofter& body) {
    body.add({Limb::trunk, ColourSlot::top},
             {{{-0.62, 0, 0.84}, 0.07, 0.06}, {{-0.53, 0, 0.82}, 0.16, 0.14, always}, {{-0.36, 0, 0.81}, 0.18, 0.17},
              {{-0.15, 0, 0.78}, 0.18, 0.175}, {{0.08, 0, 0.76}, 0.205, 0.185}, {{0.28, 0, 0.78}, 0.21, 0.155, always},
              {{0.4, 0, 0.79}, 0.15, 0.11}, {{0.46, 0, 0.8}, 0.06, 0.05}});
    body.add_ball({Limb::trunk, ColourSlot::none, {232, 224, 205}, mid}, {-0.585, 0, 0.82}, {0.06, 0.095, 0.115});
    body.add({Limb::trunk, ColourSlot::top, dimmed, near_only}, {{{-0.6, 0, 0.93}, 0.02, 0.025}, {{-0.66, 0, 0.87}, 0.02, 0.03}, {{-0.67, 0, 0.78}}});
    body.add({Limb::neck, ColourSlot::top},
             {{{0.26, 0, 0.78}, 0.15, 0.1}, {{0.4, 0, 0.92}, 0.118, 0.085, mid}, {{0.5, 0, 1.08}, 0.078, 0.062}, {{0.56, 0, 1.23}, 0.064, 0.054}});
    body.add({Limb::head, ColourSlot::top},
             {{{0.49, 0, 1.255}, 0.035, 0.035}, {{0.55, 0, 1.25}, 0.074, 0.066, always}, {{0.63, 0, 1.228}, 0.066, 0.058},
              {{0.72, 0, 1.187}, 0.04, 0.034}, {{0.785, 0, 1.165}, 0.028, 0.026}});
    body.add_ball({Limb::head, ColourSlot::none, jet, near_only}, {0.79, 0, 1.17}, {0.022, 0.026, 0.024});
    body.add_ball({Limb::head, ColourSlot::none, jet, near_only}, {0.625, 0.052, 1.255}, {0.016, 0.01, 0.014});
    body.add({Limb::head, ColourSlot::top, dimmed, mid}, {{{0.53, 0.04, 1.29}, 0.014, 0.014}, {{0.505, 0.095, 1.36}, 0.022, 0.034, mid}, {{0.49, 0.14, 1.43}}});
    const BodyPart antler{Limb::head, ColourSlot::none, {150, 130, 100}, mid, feature::antlers};
    body.add(antler, {{{0.57, 0.03, 1.3}, 0.013, 0.013}, {{0.53, 0.08, 1.44}, 0.011, 0.011, mid}, {{0.48, 0.14, 1.54}, 0.009, 0.009}, {{0.51, 0.13, 1.66}}});
    body.add(antler, {{{0.55, 0.055, 1.37}, 0.009, 0.009}, {{0.66, 0.08, 1.46}}});
    body.add(antler, {{{0.51, 0.105, 1.48}, 0.009, 0.009}, {{0.6, 0.15, 1.58}}});
    sculpt_legs(body, {Limb::leg, ColourSlot::top, {235, 232, 230}}, {-0.44, 0.28},
                {{{{{0, 0.08, 0.82}, 0.09, 0.045}, {{-0.01, 0.095, 0.62}, 0.062, 0.042}, {{0, 0.088, 0.46}, 0.032, 0.026},
                   {{0.003, 0.085, 0.38}, 0.028, 0.025, mid}, {{0, 0.085, 0.3}, 0.019, 0.017}, {{0, 0.085, 0.05}, 0.02, 0.018}},
                  {{{0, 0.08, 0.88}, 0.12, 0.06}, {{0.015, 0.105, 0.7}, 0.125, 0.065, mid}, {{-0.02, 0.1, 0.54}, 0.058, 0.036},
                   {{-0.085, 0.095, 0.41}, 0.033, 0.024, mid}, {{-0.07, 0.095, 0.3}, 0.022, 0.018}, {{-0.04, 0.095, 0.05}, 0.02, 0.018}}}});
}

void sculpt_cow(BodyLofter& body) {
    body.add({Limb::trunk, ColourSlot::top},
             {{{-1.03, 0, 1.17}, 0.14, 0.13}, {{-0.93, 0, 1.12}, 0.3, 0.27, always}, {{-0.66, 0, 1.07}, 0.36, 0.33},
              {{-0.3, 0, 0.99}, 0.41, 0.4, mid}, {{0.05, 0, 0.98}, 0.41, 0.38}, {{0.38, 0, 1.02}, 0.41, 0.3, always},
              {{0.58, 0, 1.02}, 0.32, 0.22}, {{0.67, 0, 1.02}, 0.15, 0.1}});
    body.add_ball({Limb::trunk, ColourSlot::none, {222, 172, 160}, mid}, {-0.56, 0, 0.68}, {0.2, 0.15, 0.17});
    body.add({Limb::trunk, ColourSlot::top, dimmed, near_only},
             {{{-0.97, 0, 1.37}, 0.03, 0.03}, {{-1.08, 0, 1.25}, 0.022, 0.022}, {{-1.09, 0, 0.75}, 0.014, 0.014}, {{-1.09, 0, 0.62}, 0.036, 0.036}, {{-1.09, 0, 0.45}}});
    body.add({Limb::neck, ColourSlot::top},
             {{{0.42, 0, 1.06}, 0.32, 0.2}, {{0.68, 0, 1.13}, 0.26, 0.155, mid}, {{0.86, 0, 1.22}, 0.19, 0.12}, {{1.0, 0, 1.29}, 0.14, 0.105}});
    body.add({Limb::head, ColourSlot::top},
             {{{0.95, 0, 1.41}, 0.06, 0.08}, {{1.01, 0, 1.33}, 0.14, 0.125, always}, {{1.11, 0, 1.22}, 0.135, 0.115},
              {{1.21, 0, 1.11}, 0.09, 0.08}, {{1.27, 0, 1.05}, 0.08, 0.08}});
    body.add_ball({Limb::head, ColourSlot::none, {196, 150, 140}, mid}, {1.275, 0, 1.045}, {0.085, 0.092, 0.08});
    body.add_ball({Limb::head, ColourSlot::none, jet, near_only}, {1.11, 0.108, 1.29}, {0.022, 0.014, 0.02});
    body.add_ball({Limb::head, ColourSlot::top, dimmed, mid}, {0.97, 0.19, 1.35}, {0.028, 0.1, 0.05});
    body.add({Limb::head, ColourSlot::none, {215, 205, 180}, near_only}, {{{1.0, 0.07, 1.41}, 0.022, 0.022}, {{1.02, 0.15, 1.46}, 0.016, 0.016}, {{1.06, 0.16, 1.53}}});
    sculpt_legs(body, {Limb::leg, ColourSlot::top}, {-0.76, 0.4},
                {{{{{0, 0.16, 1.08}, 0.17, 0.09}, {{0, 0.19, 0.74}, 0.12, 0.085}, {{0, 0.18, 0.52}, 0.068, 0.06},
                   {{0.005, 0.175, 0.42}, 0.064, 0.06, mid}, {{0, 0.175, 0.3}, 0.044, 0.042}, {{0, 0.175, 0.08}, 0.052, 0.05}},
                  {{{0, 0.15, 1.24}, 0.19, 0.1}, {{0.01, 0.2, 0.92}, 0.21, 0.12, mid}, {{-0.04, 0.2, 0.66}, 0.11, 0.072},
                   {{-0.12, 0.19, 0.48}, 0.07, 0.054, mid}, {{-0.1, 0.19, 0.32}, 0.047, 0.042}, {{-0.06, 0.19, 0.08}, 0.052, 0.05}}}});
}

void sculpt_sheep(BodyLofter& body) {
    body.add({Limb::trunk, ColourSlot::top},
             {{{-0.54, 0, 0.57}, 0.08, 0.08}, {{-0.46, 0, 0.56}, 0.19, 0.2, always}, {{-0.3, 0, 0.55}, 0.235, 0.255},
              {{-0.05, 0, 0.535}, 0.24, 0.275, mid}, {{0.18, 0, 0.55}, 0.235, 0.24, always}, {{0.32, 0, 0.56}, 0.18, 0.18},
              {{0.39, 0, 0.56}, 0.08, 0.08}});
    body.add_ball({Limb::trunk, ColourSlot::top, {235, 235, 230}, near_only}, {-0.55, 0, 0.52}, {0.04, 0.045, 0.12});
    body.add({Limb::neck, ColourSlot::top}, {{{0.18, 0, 0.56}, 0.18, 0.16}, {{0.35, 0, 0.67}, 0.135, 0.125, mid}, {{0.46, 0, 0.78}, 0.092, 0.088}});
    body.add({Limb::head, ColourSlot::skin},
             {{{0.42, 0, 0.82}, 0.04, 0.04}, {{0.49, 0, 0.8}, 0.08, 0.07, always}, {{0.57, 0, 0.76}, 0.064, 0.052},
              {{0.645, 0, 0.715}, 0.042, 0.036}, {{0.665, 0, 0.7}, 0.022, 0.022}});
    body.add_ball({Limb::head, ColourSlot::skin, dimmed, mid}, {0.47, 0.11, 0.82}, {0.024, 0.062, 0.022});
    body.add_ball({Limb::head, ColourSlot::none, jet, near_only}, {0.545, 0.055, 0.805}, {0.012, 0.009, 0.011});
    sculpt_legs(body, {Limb::leg, ColourSlot::skin, undyed, mid}, {-0.35, 0.2},
                {{{{{0, 0.1, 0.5}, 0.06, 0.045}, {{0, 0.11, 0.33}, 0.042, 0.036}, {{0, 0.11, 0.23}, 0.028, 0.026, mid},
                   {{0, 0.11, 0.16}, 0.021, 0.02}, {{0, 0.11, 0.04}, 0.023, 0.021}},
                  {{{0, 0.1, 0.52}, 0.09, 0.055}, {{-0.01, 0.12, 0.35}, 0.06, 0.042}, {{-0.055, 0.12, 0.25}, 0.032, 0.026, mid},
                   {{-0.045, 0.12, 0.16}, 0.022, 0.02}, {{-0.03, 0.12, 0.04}, 0.023, 0.021}}}});
}

/// A crow's wings are broad and blunt, a starling's a triangle, and a gull's long and angled.
void sculpt_bird(BodyLofter& body, FigureKind kind) {
    const double x = build_of(kind).length;
    const double y = build_of(kind).width / 2;
    const double girth = 0.125 * x;
    const bool is_crow = kind == FigureKind::crow;
    const bool is_gull = kind == FigureKind::gull;
    const double chord = (is_gull ? 0.17 : 0.21) * x; // half of it
    body.add({Limb::trunk, ColourSlot::skin},
             {{{-0.36 * x, 0, 0}}, {{-0.17 * x, 0, 0}, 0.65 * girth, 0.7 * girth}, {{0.05 * x, 0, -0.1 * girth}, girth, girth, always},
              {{0.22 * x, 0, 0}, 0.66 * girth, 0.64 * girth}, {{0.32 * x, 0, 0.1 * girth}, 0.58 * girth, 0.52 * girth, mid},
              {{0.38 * x, 0, 0.05 * girth}, 0.36 * girth, 0.32 * girth}, {{0.41 * x, 0, 0}}});
    body.add({Limb::trunk, ColourSlot::hair, undyed, near_only}, {{{0.38 * x, 0, 0}, 0.22 * girth, 0.18 * girth}, {{0.5 * x, 0, -0.1 * girth}}});
    body.add({Limb::trunk, ColourSlot::skin, undyed, mid},
             {{{-0.5 * x, 0, 0}, 0.04 * girth, (is_crow ? 1.2 : 0.95) * girth}, {{-0.18 * x, 0, 0}, 0.3 * girth, 0.5 * girth}});
    const BodyCut outer{{(is_crow ? 0.04 : -0.03) * x, 0.8 * y, 0}, 0.05 * girth, (is_crow ? 0.88 : 0.52) * chord};
    body.add({Limb::wing, ColourSlot::top},
             {{{0.02 * x, 0, 0.3 * girth}, 0.25 * girth, chord},
              {{(is_gull ? 0.12 : 0.06) * x, 0.45 * y, 0.2 * girth}, 0.15 * girth, (is_crow ? 1.05 : 0.86) * chord, mid}, outer});
    body.add({Limb::wing, ColourSlot::bottom, undyed, mid},
             {outer, {{(is_crow ? 0 : -0.18) * x, y, 0}, 0.02 * girth, (is_crow ? 0.42 : 0.06) * chord}});
}
// clang-format on

/// At seven years, the legs are 60 % of an adult's, the trunk 69 %, and the head is nearly grown. The child's Skeleton
/// follows from these.
FigureMesh as_a_child(FigureMesh adult) {
    constexpr float hip = 0.92F; // m
    constexpr float neck = 1.5F; // m
    for (Vertex& vertex : adult.mesh.vertices) {
        auto& [x, y, z] = vertex.position;
        const float girth = std::lerp(0.7F, 0.95F, std::clamp((z - neck + 0.03F) / 0.07F, 0.0F, 1.0F));
        x *= girth;
        y *= girth;
        z = 0.6F * std::min(z, hip) + 0.69F * std::clamp(z - hip, 0.0F, neck - hip) + 0.97F * std::max(z - neck, 0.0F);
    }
    return adult;
}

} // namespace

FigureMesh figure_mesh(FigureKind kind, DetailLevel detail_level) {
    BodyLofter body(detail_level);
    if (kind == FigureKind::child) {
        sculpt_person(body);
        return as_a_child(body.take());
    }
    if (flies(kind))
        sculpt_bird(body, kind);
    else
        std::array{sculpt_person, sculpt_deer, sculpt_cow, sculpt_sheep}.at(static_cast<std::size_t>(kind))(body);
    return body.take();
}

} // namespace roadloom

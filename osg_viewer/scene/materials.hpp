// The shaders of data/shaders and the textures that they share.
#pragma once

#include "instantiation/frame.hpp"
#include "osg_viewer/art/display_error.hpp"
#include "osg_viewer/art/picture.hpp"
#include "osg_viewer/view/view_options.hpp"

#include <osg/StateSet>
#include <osg/Texture2D>

namespace roadloom {

inline osg::Vec3d to_osg(Vec3 a) {
    return {a.x, a.y, a.z};
}

/// Which cameras see a node.
namespace mask {
inline constexpr unsigned plain = 1;
inline constexpr unsigned caster = 2; ///< of shadows
inline constexpr unsigned car = 4;
inline constexpr unsigned tufts = 8; ///< left out of mirrors
} // namespace mask

/// Texture units.
namespace unit {
inline constexpr int own = 0;
inline constexpr int finishes = 1;
inline constexpr int plants = 2;
inline constexpr int trees = 3;
inline constexpr int clouds = 4;
inline constexpr int shadows = 5; ///< and the next
} // namespace unit

/// The vertex attributes of an instance: its place, shape, colour and trim colour.
inline constexpr std::array<unsigned, 4> instance_attributes{6, 7, 14, 15};

template <typename Value>
void set_uniform(osg::StateSet& states, const char* name, const Value& value) {
    if (osg::Uniform* uniform = states.getUniform(name))
        uniform->set(value);
    else
        states.addUniform(new osg::Uniform(name, value));
}

void set_define(osg::StateSet& states, const char* name, bool is_defined);

/// One state set for each material, with its shader and render bin.
struct Materials {
    using States = osg::ref_ptr<osg::StateSet>;

    States shared; ///< for the root
    States surface;
    States marking;
    States terrain;
    States card;
    States tree;
    States model;
    States vehicle;
    States walker;
    States bird;
    States sign;
    States lamp;
    States sky;
    float anisotropy; ///< of the ground's textures

    /// Throws DisplayError where the current context cannot run the shaders.
    Materials(osg::State& state, Quality quality, bool is_software);

    void set_wireframe(bool on) const;
};

/// The first row is at t = 0. It is clamped, and has mipmaps.
osg::ref_ptr<osg::Texture2D> texture_of(int width, int height, const void* rgba);
osg::ref_ptr<osg::Texture2D> texture_of(const Picture& picture);

} // namespace roadloom

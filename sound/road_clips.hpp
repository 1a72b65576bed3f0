// The road's sounds, synthesised. Each can be looped without a seam.
#pragma once

#include "sound/sound_clip.hpp"

namespace roadloom {

inline constexpr double clip_level = 0.15;   ///< the root mean square of each but the indicator's, of full scale
inline constexpr double clip_rpm = 2400;     ///< at which the engines run
inline constexpr double flash_time = 2. / 3; ///< s from one flash of an indicator to the next
inline constexpr double siren_time = 1.5;    ///< s for both tones of a siren

/// Four cylinders, heard from inside. Under load they sound harder.
SoundClip engine_clip(bool is_loaded);
/// Stereo.
SoundClip tyre_clip();
/// Stereo.
SoundClip wind_clip();
/// Another vehicle's engine and tyres.
SoundClip passing_clip();
/// A tick as the lamp goes on, and a lower one as it goes off.
SoundClip indicator_clip();
/// 400 and 500 Hz together.
SoundClip horn_clip();
/// A bicycle's, struck again and again.
SoundClip bell_clip();
/// 436 and 585 Hz in turn, which are a fourth apart.
SoundClip siren_clip();

} // namespace roadloom

// The choices of a question, with the words at their ends. All lengths are in pixels.
#pragma once

#include "instantiation/presentation.hpp"
#include "osg_viewer/art/easel.hpp"

namespace roadloom {

inline constexpr Colour page_ink{240, 242, 245};
inline constexpr Colour faint_page_ink{176, 184, 196};
inline constexpr Colour selection_colour{255, 196, 40};

struct ChoiceSizes {
    int width = 0;      ///< of them all
    int key = 0;        ///< the height of the box around a value
    int words = 0;      ///< the size of labels, and of the words at the ends
    int words_room = 0; ///< the height that either may take
};

/// A few are a row of keys, and many a ruler. Its size does not depend on which is selected.
Picture choices_picture(Easel& easel, const Question& question, const ChoiceSizes& sizes);

} // namespace roadloom

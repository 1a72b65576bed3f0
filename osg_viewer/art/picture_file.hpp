#pragma once

#include "osg_viewer/art/picture.hpp"

#include <string>

namespace roadloom {

/// From the bytes of a PNG or JPEG file. A photograph is turned upright. Throws an InputError that gives the cause.
Picture decoded_picture(const std::string& bytes);

} // namespace roadloom

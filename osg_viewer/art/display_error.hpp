#pragma once

#include <stdexcept>

namespace roadloom {

/// No window or OpenGL context could be had. what() says why.
class DisplayError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace roadloom

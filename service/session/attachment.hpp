#pragma once

#include <memory>

namespace roadloom {

/// An instrument that works with a session for as long as this holds it. It may be empty.
using Attachment = std::shared_ptr<void>;

} // namespace roadloom

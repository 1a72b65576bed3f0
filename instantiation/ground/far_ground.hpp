#pragma once

namespace roadloom {

class FarGround;

} // namespace roadloom

#pragma once

#include "instantiation/mesh/vehicle_mesh.hpp"

#pragma once

#include <string>
#include <vector>

namespace roadloom::http {

/// The IPv4 addresses by which other devices may reach this machine.
std::vector<std::string> machine_addresses();

} // namespace roadloom::http

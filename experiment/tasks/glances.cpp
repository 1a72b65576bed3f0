#include "experiment/tasks/glances.hpp"

namespace roadloom {

void Glances::add(const Gaze&, const StreamSample&, const Frame&, std::vector<Glance>&) {}
void Glances::wait(const Gaze&, double, std::vector<Glance>&) {}
double Glances::time_on(const std::string&) const {
    return 0;
}

} // namespace roadloom

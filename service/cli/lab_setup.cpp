#include "service/cli/lab_setup.hpp"
#include "osg_viewer/picture_faults.hpp"

namespace roadloom {

LabSetup::LabSetup(Session& session, const LabArguments& arguments, bool has_person) {
    const std::vector<Diagnostic> faults = picture_faults(*session.published()->network);
    if (has_error(faults))
        throw InputError(faults);
    for (const Diagnostic& warning : faults)
        session.notice(to_string(warning));
    sound_ = attach_sound(session, arguments.sound, has_person);
    boxes_ = attach_boxes(session, arguments.boxes);
    streams_ = attach_streams(session, arguments.streams, has_person);
}

} // namespace roadloom

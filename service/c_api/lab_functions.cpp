#include "service/c_api/open_drive.hpp"
#include "service/session/embedding.hpp"

using namespace roadloom;
using namespace roadloom::c_api;

roadloom_status roadloom_press(roadloom_drive drive, const char* button, double time, double value, uint32_t stimulus) {
    return with_drive(drive, [&](OpenDrive& open) {
        try {
            embedding::press(open.session, {std::string(needed_text(button, "button")), time,
                                            std::isnan(value) ? std::nullopt : std::optional(value), stimulus});
            return ROADLOOM_OK;
        } catch (const PhaseError&) {
            return open.session.published()->phase == Phase::ended ? ROADLOOM_ENDED : ROADLOOM_PAUSED;
        }
    });
}

roadloom_status roadloom_read_presentation(roadloom_drive drive, const char** presentation) {
    return with_drive(drive, [&](OpenDrive& open) {
        needed(presentation, "presentation") =
            handed_out(to_text(embedding::presentation_of(*open.session.published()->frame)));
    });
}

roadloom_status roadloom_read_file(roadloom_drive drive, const char* path, const char** bytes, size_t* size) {
    return with_drive(drive, [&](OpenDrive& open) {
        const auto file = embedding::media_file(*open.session.published(), std::string(needed_text(path, "path")));
        needed(bytes, "bytes");
        needed(size, "size") = file->size();
        *bytes = handed_out(*file);
    });
}

roadloom_status roadloom_report_onset(roadloom_drive drive, uint32_t stimulus, const char* device, double latency) {
    return with_drive(drive, [&](OpenDrive& open) {
        embedding::report_onset(open.session, {stimulus, std::string(needed_text(device, "device")), latency});
    });
}

roadloom_status roadloom_add_samples(roadloom_drive drive, const char* stream, const double* times, size_t count,
                                     const double* values, size_t channels) {
    return with_drive(drive, [&](OpenDrive& open) {
        if (count > 0) {
            needed(times, "times");
            needed(values, "values");
        }
        embedding::add_samples(open.session, std::string(needed_text(stream, "stream")), {times, count},
                               {values, count * channels});
    });
}

roadloom_status roadloom_add_text_sample(roadloom_drive drive, const char* stream, double time, const char* text) {
    return with_drive(drive, [&](OpenDrive& open) {
        embedding::add_text_sample(open.session, std::string(needed_text(stream, "stream")), time,
                                   std::string(needed_text(text, "text")));
    });
}

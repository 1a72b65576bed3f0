// A stream's samples from a CSV file, for trying a study without its devices.
#pragma once

#include "service/session/session.hpp"

namespace roadloom {

struct StreamFile {
    std::vector<std::string> channels; ///< the columns but `time` and `text`, in their order
    std::vector<StreamSample> samples; ///< by time
};

/// Throws InputError where it is not a table of rising times and numbers.
StreamFile read_stream_file(const std::string& stream, const std::string& file);

/// Gives each sample to the first step that is not before it, in every drive of a session.
class StreamFeed : public SessionListener {
public:
    StreamFeed(Session& session, std::vector<StreamSample> samples);
    StreamFeed(const StreamFeed&) = delete;
    StreamFeed& operator=(const StreamFeed&) = delete;
    ~StreamFeed() override;

    void laid_out(const Run& run) override;
    void stepped(const Frame& frame) override;

private:
    Session& session_;
    std::vector<StreamSample> samples_;
    std::size_t fed_ = 0;
    double step_time_ = 0; // s
};

} // namespace roadloom

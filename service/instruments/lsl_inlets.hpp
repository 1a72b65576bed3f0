// The streams of a session's scenario, from one drive to the next.
#pragma once

#include "service/instruments/lsl_inlet.hpp"

#include <list>

namespace roadloom {

class LslInlets : public SessionListener {
public:
    /// `has_person`: a stream that is required keeps a drive from starting. `left_out` names streams that come from
    /// elsewhere.
    LslInlets(Session& session, bool has_person, std::set<std::string> left_out);
    LslInlets(const LslInlets&) = delete;
    LslInlets& operator=(const LslInlets&) = delete;
    ~LslInlets() override;

    void laid_out(const Run& run) override;
    void starting(const Run& run) override;

private:
    Session& session_;
    bool has_person_;
    std::set<std::string> left_out_;
    std::list<LslInlet> inlets_;
};

} // namespace roadloom

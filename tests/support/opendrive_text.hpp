// Small OpenDRIVE files, put together from their parts.
#pragma once

#include <fmt/format.h>

#include <string>

namespace roadloom::xodr {

inline std::string lane(int id, const std::string& type = "driving", double width = 3, const std::string& more = "") {
    return fmt::format(R"(<lane id="{}" type="{}"><width sOffset="0" a="{}" b="0" c="0" d="0"/>{}</lane>)", id, type,
                       width, more);
}

inline std::string section(const std::string& left, const std::string& right, double s = 0) {
    return fmt::format(
        R"(<laneSection s="{}"><left>{}</left><center><lane id="0"/></center><right>{}</right></laneSection>)", s, left,
        right);
}

inline std::string geometry(const std::string& curve, double length, double s = 0, double x = 0, double y = 0,
                            double heading = 0) {
    return fmt::format(R"(<geometry s="{}" x="{}" y="{}" hdg="{}" length="{}">{}</geometry>)", s, x, y, heading, length,
                       curve);
}

/// By default 100 m along +x, with a lane of 3 m each way. Its text has five lines.
struct RoadText {
    std::string id = "1";
    double length = 100;
    std::string plan = geometry("<line/>", length);
    std::string lanes = section(lane(1), lane(-1));
    std::string more;
    std::string attributes = R"(junction="-1")";

    std::string text() const {
        return fmt::format(
            "<road id=\"{}\" length=\"{}\" {}>\n<planView>{}</planView>\n<lanes>{}</lanes>\n{}\n</road>\n", id, length,
            attributes, plan, lanes, more);
    }
};

/// The first road begins in line 3.
inline std::string file(const std::string& body, const std::string& in_header = "") {
    return fmt::format("<OpenDRIVE>\n<header revMajor=\"1\" revMinor=\"6\">{}</header>\n{}</OpenDRIVE>\n", in_header,
                       body);
}

inline std::string file(const RoadText& road, const std::string& in_header = "") {
    return file(road.text(), in_header);
}

} // namespace roadloom::xodr

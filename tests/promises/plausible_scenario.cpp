#include "tests/promises/plausible_scenario.hpp"

#include "base/vector.hpp"
#include "tests/promises/dice.hpp"
#include "tests/promises/road_features.hpp"

#include <fmt/ranges.h>

#include <array>

namespace roadloom::promises {
namespace {

constexpr double actors_run_up = 40; // s of driving on a course before an actor's place
constexpr int actors_run_out = 300;  // m after it
constexpr int widest_heading = 70;   // degrees that a course turns away from its first heading

/// The roads of one kind, which are alike all through a scenario.
struct RoadClass {
    std::string name;
    std::string cross_section;
    int limit = 0;    // km/h
    int shortest = 0; // m
    int longest = 0;
    std::vector<std::string> actors;
    std::vector<std::string> courses; // so far

    bool is_town() const { return name == "town"; }
    bool is_motorway() const { return name == "motorway"; }
    std::string keys() const { return fmt::format("cross_section: {}, speed_limit: {} km/h", cross_section, limit); }
};

class RoundWriter {
public:
    RoundWriter(std::uint64_t seed, std::filesystem::path village, bool is_furnished)
        : is_furnished_(is_furnished), seed_(seed), village_(std::move(village)), dice_(seed),
          side_(dice_.chance(0.3) ? "left" : "right"), classes_{{{"country",
                                                                  dice_.word({"RQ7.5", "RQ9.5", "RQ10.5"}),
                                                                  10 * dice_.between(7, 10),
                                                                  250,
                                                                  3000,
                                                                  {"lead", "broken_down", "oncoming", "animal"}},
                                                                 {"town",
                                                                  "street",
                                                                  dice_.one_of<int>({30, 50}),
                                                                  100,
                                                                  1200,
                                                                  {"lead", "broken_down", "oncoming", "pedestrian"}},
                                                                 {"motorway",
                                                                  dice_.word({"RQ20", "RQ26", "RQ29.5", "RQ35.5"}),
                                                                  10 * dice_.between(10, 13),
                                                                  800,
                                                                  3500,
                                                                  {"lead", "broken_down", "cut_in"}}}} {}

    std::string write() && {
        const int first = dice_.between(0, 2);
        class_ = first;
        const std::string start = add_course();
        open_end_ = start + ".END";
        for (int districts = dice_.between(1, 3); districts > 0; --districts) {
            for (int features = dice_.between(1, 2); features > 0; --features)
                add_feature();
            change_class(districts > 1 ? (class_ + dice_.between(1, 2)) % 3 : first);
            if (districts > 1)
                append_course();
        }
        connect(open_end_, start + ".BEGIN");
        for (const auto& [arm, its_class] : side_arms_)
            connect(arm, choice_of({dice_.one_of(classes_.at(its_class).courses),
                                    dice_.one_of(classes_.at(its_class).courses)}));
        return filled("roadloom: 1\nseed: {}\ndrive_on: {}\nvisibility: {}\nstart: {{node: {}, s: 15}}\n"
                      "traffic: {{density: {}, trucks: {}%}}\ncrowds: {{pedestrians: {}}}\n",
                      std::tuple{seed_, side_, 100 * dice_.between(3, 8), start, dice_.between(2, 12),
                                 dice_.between(0, 20), classes_[1].courses.empty() ? 0 : 15 * dice_.between(0, 4)}) +
               (is_furnished_ ? "country: " + dice_.word({"germany", "uk", "us"}) + "\n" : "") + "courses:\n" +
               courses_ + (areas_.empty() ? "" : "areas:\n") + areas_ + map_ + "connections:\n" + connections_;
    }

private:
    RoadClass& road_class() { return classes_.at(class_); }
    std::string new_name(std::string_view stem) { return fmt::format("{}{}", stem, ++names_); }
    void connect(const std::string& from, const std::string& to) { connections_ += "  " + from + ": " + to + "\n"; }

    void append(const std::string& node, const std::string& way_in, const std::string& way_out) {
        connect(open_end_, node + "." + way_in);
        open_end_ = node + "." + way_out;
    }
    void append_course() { append(add_course(), "BEGIN", "END"); }

    std::string append_area(const std::string& kind, const std::string& way_out, const std::string& more = "") {
        std::string name = new_name(kind);
        areas_ += fmt::format("  {}: {{template: {}, {}{}}}\n", name, kind, road_class().keys(), more);
        append(name, "BOTTOM_1", way_out);
        return name;
    }

    /// At least that long. Its bends suit the limit.
    std::string path_of(int length) {
        const int limit = road_class().limit;
        if (length > 700 && dice_.chance(0.25))
            return fmt::format("{{random: {}}}", length);
        std::vector<std::string> steps;
        int heading = 0;
        for (int left = length; left > 0;) {
            const int straight = std::clamp(left, 20, dice_.between(60, 600));
            const int turn = dice_.between(-widest_heading, widest_heading) - heading;
            const int radius = limit * limit / dice_.between(8, 22);
            const int arc = static_cast<int>(radius * std::abs(turn) * pi / 180);
            steps.push_back(fmt::format("{{straight: {}}}", straight));
            left -= straight;
            if (arc > left || std::abs(turn) < 10)
                continue;
            steps.push_back(fmt::format("{{{}: {} deg, radius: {}, transition: {}}}", turn > 0 ? "left" : "right",
                                        std::abs(turn), radius, std::min(arc, radius) / 4));
            heading += turn;
            left -= arc;
        }
        return fmt::format("{}", fmt::join(steps, ", "));
    }

    /// Gradients of up to 4 %.
    std::string hills_over(int length) {
        std::string points = "[0, 0]";
        int height = 0;
        for (int s = 0, run = dice_.between(300, 800); s + run < length; s += run) {
            height += run * dice_.between(-4, 4) / 100;
            points += fmt::format(", [{}, {}]", s + run, height);
        }
        return points;
    }

    std::string add_course() {
        RoadClass& its = road_class();
        const int length = dice_.between(its.shortest, dice_.between(its.shortest, its.longest));
        std::string text = its.keys() + ", path: [" + path_of(length) + "]";
        text += filled(", landscape: {{type: {}, altitude: [0, {}], width: {}}}",
                       std::tuple{its.is_town() ? (is_furnished_ ? "city" : "inhabited")
                                                : dice_.word({"farmed", "forested", "bare"}),
                                  its.is_town() ? 4 : dice_.between(10, 60), dice_.between(150, 400)});
        if (length > 800 && dice_.chance(0.6))
            text += ", elevation: [" + hills_over(length) + "]";
        if (!its.is_town() && dice_.chance(0.5))
            text += ", bank: auto";
        if (is_furnished_)
            text += course_features({its.cross_section, its.limit, length}, dice_);
        else if (const int earliest = static_cast<int>(actors_run_up * its.limit / 3.6);
                 earliest < length - actors_run_out && dice_.chance(0.7))
            text += filled(", actors: {{{}: {{type: {}, at: {}}}}}",
                           std::tuple{new_name("actor"), dice_.one_of(its.actors),
                                      dice_.between(earliest, length - actors_run_out)});
        its.courses.push_back(new_name(its.name));
        courses_ += "  " + its.courses.back() + ": {" + text + "}\n";
        return its.courses.back();
    }

    std::string choice_of(const std::array<std::string, 2>& courses) {
        if (courses[0] == courses[1])
            return courses[0] + ".BEGIN";
        if (dice_.chance(0.3))
            return fmt::format("[{{to: {}.BEGIN, when: {}}}, {{to: {}.BEGIN}}]", courses[0],
                               dice_.word({"odometer > 3 km", "mean_speed > 55 km/h", "time > 200 s"}), courses[1]);
        return fmt::format("{{choose: {}, among: [{}.BEGIN, {}.BEGIN]}}",
                           dice_.word({"random", "cycle", "shuffle", "latin_square"}), courses[0], courses[1]);
    }

    void change_class(int next) {
        if (next != class_)
            append_area("transition", "TOP_1", ", ports: {TOP_1: " + classes_.at(next).cross_section + "}");
        class_ = next;
    }

    /// Each ends with a course.
    void add_feature() {
        if (dice_.chance(0.2))
            return add_alternatives();
        if (road_class().is_motorway() && is_furnished_) {
            dice_.chance(0.6) ? add_whole_interchange() : add_lay_by();
        } else if (road_class().is_motorway()) {
            add_interchange();
        } else if (road_class().is_town() && side_ == "right" && map_.empty() && dice_.chance(0.4)) {
            map_ = fmt::format("maps: {{village: {{file: '{}'}}}}\n", village_.string());
            append("village", "1_BEGIN", "2_END");
        } else {
            add_junction();
        }
        append_course();
    }

    void add_alternatives() {
        const std::array either{add_course(), add_course()};
        connect(open_end_, choice_of(either));
        open_end_ = either[0] + ".END";
        append_course();
        connect(either[1] + ".END", road_class().courses.back() + ".BEGIN");
    }

    void add_junction() {
        const std::string kind = dice_.word({"crossroads", "t_junction", "roundabout"});
        const bool is_tee = kind == "t_junction";
        const std::string priority = is_tee ? "{priority: [LEFT_1, RIGHT_1]}" : "{priority: [BOTTOM_1, TOP_1]}";
        const std::string control = dice_.word({priority, priority, "signals", "right_before_left", "all_way_stop"});
        std::string more = kind == "roundabout" ? "" : ", control: " + control;
        if (!is_furnished_ && kind == "crossroads" && control == priority && dice_.chance(0.5))
            more += fmt::format(", actors: {{{}: {{type: crossing, from: LEFT_1}}}}", new_name("actor"));
        std::vector<std::string> arms{"LEFT_1", "RIGHT_1", "TOP_1"};
        arms.resize(is_tee ? 2 : 3);
        const bool has_five = is_furnished_ && !is_tee && dice_.chance(0.3);
        if (has_five) {
            arms.emplace_back("TOP_2");
            more += ", arms: 5";
        }
        if (is_furnished_ && kind != "roundabout" && control == "signals" && dice_.chance(0.7))
            more += filled(", signals: {{green: {} s, offset: {} s}}",
                           std::tuple{dice_.between(10, 20), dice_.between(0, 60)});
        if (is_furnished_)
            more += junction_features(arms, kind == "roundabout", dice_);
        append_with_side_arms(has_five && kind == "crossroads" ? "junction" : kind, arms, more);
    }

    void append_with_side_arms(const std::string& kind, const std::vector<std::string>& arms, const std::string& more) {
        const std::string way_out = dice_.one_of(arms);
        const std::string name = append_area(kind, way_out, more);
        for (const std::string& arm : arms)
            if (arm != way_out)
                side_arms_.emplace_back(fmt::format("{}.{}", name, arm), class_);
    }

    void add_whole_interchange() {
        append_with_side_arms("interchange", {"LEFT_1", "RIGHT_1", "TOP_1"},
                              ", kind: " + dice_.word({"cloverleaf", "diamond"}));
    }

    /// A ramp that swings out, and finds its own way back.
    void add_lay_by() {
        const std::string exit = append_area("off_ramp", "TOP_1");
        const std::string main = new_name("beside");
        courses_ += fmt::format("  {}: {{{}, path: [{{straight: {}}}]}}\n", main, road_class().keys(),
                                dice_.between(700, 1000));
        append(main, "BEGIN", "END");
        const std::string entrance = append_area("on_ramp", "TOP_1");
        const std::array ramps{new_name("ramp"), new_name("ramp")};
        courses_ += filled("  {}: {{cross_section: ramp, speed_limit: 60 km/h, path: [{{{}: {} deg, radius: 200}}], "
                           "elevation: [[0, 0], [30, {}]]}}\n",
                           std::tuple{ramps[0], side_, dice_.between(10, 25), dice_.between(-1, 1)});
        courses_ += fmt::format("  {}: {{cross_section: ramp, speed_limit: 60 km/h, path: auto}}\n", ramps[1]);
        connect(exit + ".TOP_2", ramps[0] + ".BEGIN");
        connect(ramps[0] + ".END", ramps[1] + ".BEGIN");
        connect(ramps[1] + ".END", entrance + ".BOTTOM_2");
    }

    /// The ramp leads to an entrance of its own, further along the round.
    void add_interchange() {
        const std::string exit = append_area("off_ramp", "TOP_1");
        append_course();
        const std::string entrance = append_area("on_ramp", "TOP_1");
        const std::string ramp = new_name("ramp");
        courses_ += filled("  {}: {{cross_section: ramp, speed_limit: 70 km/h, "
                           "path: [{{{}: {} deg, radius: 220, transition: 50}}, {{straight: {}}}]}}\n",
                           std::tuple{ramp, side_, dice_.between(30, 50), dice_.between(150, 500)});
        connect(exit + ".TOP_2", ramp + ".BEGIN");
        connect(ramp + ".END", entrance + ".BOTTOM_2");
    }

    bool is_furnished_;
    std::uint64_t seed_;
    std::filesystem::path village_;
    Dice dice_;
    std::string side_;
    std::array<RoadClass, 3> classes_;
    int class_ = 0; // at the open end
    int names_ = 0;
    std::string open_end_;                               // the port at which the round goes on
    std::vector<std::pair<std::string, int>> side_arms_; // with their classes
    std::string courses_;
    std::string areas_;
    std::string map_;
    std::string connections_;
};

} // namespace

std::string plausible_scenario(std::uint64_t seed, const std::filesystem::path& village) {
    return RoundWriter(seed, village, false).write();
}

std::string furnished_scenario(std::uint64_t seed, const std::filesystem::path& village) {
    return RoundWriter(seed, village, true).write();
}

} // namespace roadloom::promises

#include "tests/promises/random_network.hpp"

#include "base/vector.hpp"
#include "tests/promises/dice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <vector>

namespace roadloom::promises {
namespace {

struct Path {
    std::vector<std::string> steps;
    double length = 0; ///< m

    void straight(int metres) {
        steps.push_back(fmt::format("{{straight: {}}}", metres));
        length += metres;
    }
    void bend(const std::string& side, int degrees, int radius) {
        steps.push_back(fmt::format("{{{}: {} deg, radius: {}}}", side, degrees, radius));
        length += degrees * pi / 180 * radius;
    }
    void random(int metres) {
        steps.push_back(fmt::format("{{random: {}, design_speed: 60 km/h}}", metres));
        length += metres;
    }
};

void add_step(Path& path, Dice& dice) {
    const std::string side = dice.word({"left", "right"});
    const int kind = dice.between(0, 9);
    const int size = dice.between(0, 100);
    if (kind < 3)
        path.straight(30 + 6 * size);
    else if (kind < 6)
        path.bend(side, dice.between(10, 100), 40 + 5 * size);
    else if (kind < 8)
        path.bend(side, dice.between(160, 185), 15 + size / 2); // a hairpin
    else if (kind < 9)
        path.bend(side, dice.between(250, 400), 30 + size); // a loop over itself
    else
        path.random(300 + 15 * size);
}

Path random_path(Dice& dice) {
    Path path;
    const std::string side = dice.word({"left", "right"});
    switch (dice.between(0, 9)) {
    case 0:
        path.straight(dice.between(2, 40));
        break;
    case 1:
        path.random(dice.between(3000, 20000));
        break;
    case 2: // parts of loops that close
        path.bend(side, dice.one_of<int>({90, 180, 360}), 150);
        break;
    case 3:
        path.straight(200);
        break;
    default:
        for (int steps = dice.between(1, 5); steps > 0; --steps)
            add_step(path, dice);
    }
    return path;
}

std::string random_landscape(Dice& dice) {
    return filled("{{type: {}, width: {}, altitude: [0, {}], offset: [-4, {}]}}",
                  std::tuple{dice.word({"farmed", "forested", "inhabited", "bare"}),
                             dice.one_of<int>({30, 80, 150, 150, 300}), dice.between(1, 50), dice.between(0, 12)});
}

std::string random_course(Dice& dice) {
    const Path path = random_path(dice);
    std::string text = fmt::format("    path: [{}]\n", fmt::join(path.steps, ", "));
    if (dice.chance(0.5)) {
        const double s = std::floor(path.length * dice.one_of<double>({0.5, 1}));
        text += fmt::format("    elevation: [[0, 0], [{}, {:.3f}]]\n", s, s * dice.between(-50, 50) / 1000);
    }
    if (dice.chance(0.4))
        text += fmt::format("    bank: {}\n", dice.word({"auto", "auto", "[[0, 4 %]]"}));
    if (dice.chance(0.6))
        text += filled("    landscape: {{left: {}, right: {}}}\n",
                       std::tuple{random_landscape(dice), random_landscape(dice)});
    return text;
}

std::string random_connection(Dice& dice, const std::vector<std::string>& ports) {
    const auto port = [&] { return dice.one_of(ports); };
    if (dice.chance(0.55))
        return port();
    if (dice.chance(0.5))
        return filled("{{choose: {}, among: [{}, {}, {}]}}",
                      std::tuple{dice.word({"random", "cycle", "shuffle", "latin_square"}), port(), port(), port()});
    return filled(
        "[{{to: {}, when: {}}}, {{to: {}}}]",
        std::tuple{port(), dice.word({"flag > 0", "speed > 40 km/h", "before.c0 > 1", "sdlp > 0.02"}), port()});
}

/// `dice_for` gives the dice for each part of the text.
std::string network_text(std::uint64_t seed, const std::function<Dice&(const std::string& part)>& dice_for) {
    Dice& head = dice_for("");
    std::string text = filled("roadloom: 1\nseed: {}\nvisibility: {}\ndrive_on: {}\nstart: {{node: c0, s: 1}}\n"
                              "defaults: {{cross_section: {}, landscape: {}}}\ncourses:\n",
                              std::tuple{seed, head.one_of<int>({100, 250, 250, 500}), head.word({"left", "right"}),
                                         head.word({"RQ7.5", "RQ10.5", "street"}), random_landscape(head)});
    std::vector<std::string> ports;
    std::vector<std::string> course_ports;
    for (int course = dice_for("courses").between(0, 5); course >= 0; --course) {
        text += fmt::format("  c{}:\n{}", course, random_course(dice_for(fmt::format("c{}", course))));
        for (const char* port : {"BEGIN", "END"})
            course_ports.push_back(ports.emplace_back(fmt::format("c{}.{}", course, port)));
    }
    text += "areas:\n";
    for (int area = dice_for("areas").between(-1, 2); area >= 0; --area) {
        const std::string kind = dice_for(fmt::format("a{}", area))
                                     .word({"crossroads", "crossroads", "t_junction", "roundabout", "transition"});
        text += fmt::format("  a{}: {{template: {}}}\n", area, kind);
        for (const std::string port : {"BOTTOM_1", "TOP_1", "LEFT_1", "RIGHT_1"})
            if (port == "TOP_1" ? kind != "t_junction" : port == "BOTTOM_1" || kind != "transition")
                ports.push_back(fmt::format("a{}.{}", area, port));
    }
    text += "connections:\n";
    for (const std::string& port : ports)
        if (Dice& dice = dice_for(port); dice.chance(0.92))
            text += fmt::format("  {}: {}\n", port, random_connection(dice, dice.chance(0.6) ? ports : course_ports));
    return text + "variables: {flag: 0, next: 0}\n"
                  "rules: [{when: time > next, set: {flag: 1 - flag, next: time + 7}}]\n";
}

} // namespace

std::string random_network(std::uint64_t seed) {
    Dice dice(seed);
    return network_text(seed, [&](const std::string&) -> Dice& { return dice; });
}

std::string random_revision(std::uint64_t seed, std::uint64_t revision) {
    constexpr std::uint64_t life = 8; // revisions for which a part stays the same
    Dice dice(seed);
    return network_text(seed, [&](const std::string& part) -> Dice& {
        const Key key = Key(seed).with(part);
        return dice = Dice(key.with(part.empty() ? 0 : (revision + key.below(life)) / life).bits());
    });
}

} // namespace roadloom::promises

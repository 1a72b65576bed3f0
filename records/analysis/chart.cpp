#include "records/analysis/chart.hpp"

#include <fmt/format.h>

#include <utility>

namespace roadloom {
namespace {

std::string px(double pixels) {
    return fmt::format("{:.1f}", pixels);
}

Range with_some_size(Range range) {
    return range.size() > 1e-9 ? range : range.size() >= 0 ? range.widened(0.5) : Range{0, 1};
}

/// At multiples of 1, 2 or 5 times a power of ten.
std::vector<double> ticks_in(Range range, double most) {
    double step = std::pow(10, std::floor(std::log10(range.size() / most)));
    for (const double factor : {2.0, 2.5, 2.0})
        step *= range.size() / step > most ? factor : 1;
    std::vector<double> ticks;
    for (auto count = std::llround(std::ceil(range.low / step)); static_cast<double>(count) * step <= range.high;
         ++count)
        ticks.push_back(static_cast<double>(count) * step);
    return ticks;
}

} // namespace

pugi::xml_node add_element(pugi::xml_node parent, const char* tag, Attributes attributes, const std::string& text) {
    pugi::xml_node element = parent.append_child(tag);
    for (const auto& [name, value] : attributes)
        element.append_attribute(name) = value.c_str();
    if (!text.empty())
        element.text() = text.c_str();
    return element;
}

std::string colour_of(std::size_t index) {
    constexpr std::array colours{"#2f6db5", "#e08a1e", "#2a9d7c", "#c2479b", "#6a55b8",
                                 "#b5b02f", "#55b5e0", "#b5482f", "#777777", "#1f3a5f"};
    return colours[index % colours.size()];
}

void add_key(pugi::xml_node parent, const std::string& colour, const std::string& words) {
    add_element(add_element(parent, "span", {{"class", "key"}, {"style", "color: " + colour}}), "span", {}, words);
}

Chart::Chart(pugi::xml_node parent, const std::string& title, Vec2 size, Range x, Range y, double inset)
    : x_(with_some_size(x)), y_(with_some_size(y)), across_{inset, size.x - 14}, down_{8, size.y - 20} {
    pugi::xml_node figure = add_element(parent, "figure");
    add_element(figure, "figcaption", {}, title);
    svg_ = add_element(figure, "svg",
                       {{"viewBox", fmt::format("0 0 {} {}", size.x, size.y)},
                        {"width", px(size.x)},
                        {"role", "img"},
                        {"aria-label", title}});
}

void Chart::add_x_ticks() {
    for (const double x : ticks_in(x_, across_.size() / 55)) {
        add_line(std::array{Vec2{x, y_.low}, Vec2{x, y_.high}}, "#0002", 1);
        add_label({x, y_.low}, {0, 14}, fmt::format("{:g}", x), "middle");
    }
}

void Chart::add_y_ticks() {
    for (const double y : ticks_in(y_, 5)) {
        add_line(std::array{Vec2{x_.low, y}, Vec2{x_.high, y}}, "#0002", 1);
        add_label({x_.low, y}, {-5, 4}, fmt::format("{:g}", y), "end");
    }
}

void Chart::add_curve(std::span<const Vec2> points) {
    std::vector<Vec2> kept;
    for (auto first = points.begin(); first != points.end();) {
        const auto column = [&](Vec2 point) { return std::isfinite(point.y) ? std::floor(on_paper(point).x) : -1; };
        const auto last =
            std::find_if(first, points.end(), [&](Vec2 point) { return column(point) != column(*first); });
        if (std::isfinite(first->y)) {
            const auto [low, high] = std::ranges::minmax_element(first, last, {}, &Vec2::y);
            kept.insert(kept.end(), {*std::min(low, high), *std::max(low, high)});
        } else {
            add_line(std::exchange(kept, {}), "#1f2933", 1);
        }
        first = last;
    }
    add_line(kept, "#1f2933", 1);
}

void Chart::add_line(std::span<const Vec2> points, const std::string& colour, double width) {
    std::string data;
    for (const Vec2 point : points)
        data += fmt::format("{}{:.1f} {:.1f}", data.empty() ? 'M' : ' ', on_paper(point).x, on_paper(point).y);
    if (!data.empty())
        add_element(svg_, "path", {{"d", data}, {"stroke", colour}, {"stroke-width", px(width)}});
}

void Chart::add_band(Range x, const std::string& colour, const std::string& name) {
    const double left = on_paper({x.low, 0}).x;
    add_element(add_element(svg_, "rect",
                            {{"x", px(left)},
                             {"y", px(down_.low)},
                             {"width", px(on_paper({x.high, 0}).x - left)},
                             {"height", px(down_.size())},
                             {"fill", colour},
                             {"opacity", "0.16"}}),
                "title", {}, name);
}

void Chart::add_dot(Vec2 point, const std::string& colour, const std::string& name, double radius, double opacity) {
    const Vec2 place = on_paper(point);
    add_element(add_element(svg_, "circle",
                            {{"cx", px(place.x)},
                             {"cy", px(place.y)},
                             {"r", px(radius)},
                             {"fill", colour},
                             {"opacity", fmt::format("{}", opacity)}}),
                "title", {}, name);
}

void Chart::add_label(Vec2 point, Vec2 pixels, const std::string& words, const char* anchor) {
    const Vec2 place = on_paper(point) + pixels;
    add_element(svg_, "text", {{"x", px(place.x)}, {"y", px(place.y)}, {"text-anchor", anchor}}, words);
}

Vec2 Chart::on_paper(Vec2 point) const {
    return {across_.low + across_.size() * (point.x - x_.low) / x_.size(),
            down_.high - down_.size() * (point.y - y_.low) / y_.size()};
}

} // namespace roadloom

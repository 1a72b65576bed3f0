// Small SVG drawings inside a report.
#pragma once

#include "base/range.hpp"
#include "base/vector.hpp"

#include <pugixml.hpp>

#include <span>
#include <string>
#include <vector>

namespace roadloom {

using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

/// The text is escaped when the document is written.
pugi::xml_node add_element(pugi::xml_node parent, const char* tag, Attributes attributes = {},
                           const std::string& text = "");

/// One of ten that can be told apart, also with a weakness in red and green.
std::string colour_of(std::size_t index);

/// A patch of a colour, with what it stands for.
void add_key(pugi::xml_node parent, const std::string& colour, const std::string& words);

class Chart {
public:
    /// `size` in pixels; `inset` of them lie left of the plot.
    Chart(pugi::xml_node parent, const std::string& title, Vec2 size, Range x, Range y, double inset = 44);

    void add_x_ticks();
    void add_y_ticks();
    /// A point that is not finite breaks it. Of many points in one column of pixels, it keeps the extremes.
    void add_curve(std::span<const Vec2> points);
    void add_line(std::span<const Vec2> points, const std::string& colour, double width);
    void add_band(Range x, const std::string& colour, const std::string& name);
    /// `radius` in pixels.
    void add_dot(Vec2 point, const std::string& colour, const std::string& name, double radius = 3.5,
                 double opacity = 0.7);
    /// `anchor` is SVG's.
    void add_label(Vec2 point, Vec2 pixels, const std::string& words, const char* anchor);

private:
    Vec2 on_paper(Vec2 point) const;

    pugi::xml_node svg_;
    Range x_, y_;
    Range across_, down_; // pixels
};

} // namespace roadloom

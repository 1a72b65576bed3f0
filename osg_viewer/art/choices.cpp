#include "osg_viewer/art/choices.hpp"

#include "osg_viewer/art/collage.hpp"

#include <fmt/format.h>

namespace roadloom {
namespace {

constexpr int most_choice_keys = 12;
constexpr int most_numbered_gaps = 10; // of a ruler
constexpr Colour idle_key_colour{70, 78, 92};
constexpr Colour selected_key_ink{16, 16, 16};

class ChoicePainter {
public:
    ChoicePainter(Easel& easel, const Question& question, const ChoiceSizes& sizes)
        : easel_(easel), question_(question), sizes_(sizes), count_(static_cast<int>(question.values.size())) {}

    Picture keys() const {
        constexpr int fewest_to_fill = 4; // fewer keys stay close together
        const int pitch = std::max(sizes_.width / std::max(count_, fewest_to_fill), 1);
        Picture row(pitch * count_, sizes_.key, {{}, 0});
        for (int choice = 0; choice < count_; ++choice)
            centre_at(row, key(choice, std::min(pitch * 7 / 8, 2 * sizes_.key)), pitch * choice + pitch / 2, 0);
        return stacked({row, labels(pitch), ends(question_.low, question_.high, row.width())}, sizes_.words / 3);
    }

    /// Of the labels it shows the selected one's, and those at the ends where they have no words of their own.
    Picture ruler() const {
        const int words = sizes_.words;
        const int line = std::max(sizes_.key / 20, 1);
        const int tick = sizes_.key / 2;
        Picture picture(sizes_.width, sizes_.key + tick + words * 3 / 2, {{}, 0});
        lay_over(picture, Picture(std::max(place_of(count_ - 1) - place_of(0), 0), line, {faint_page_ink}), place_of(0),
                 sizes_.key + tick - line);
        for (int choice = 0; choice < count_; ++choice) {
            const bool is_numbered = choice % numbered_every() == 0;
            const int height = is_numbered ? tick * 3 / 4 : tick * 2 / 5;
            centre_at(picture, Picture(line, height, {faint_page_ink}), place_of(choice), sizes_.key + tick - height);
            if (is_numbered)
                centre_at(picture, text_picture(easel_.regular, value(choice), words, {}, page_ink), place_of(choice),
                          sizes_.key + tick);
        }
        if (const std::optional<int> choice = selected()) {
            centre_at(picture, Picture(2 * line, tick, {selection_colour}), place_of(*choice), sizes_.key);
            centre_at(picture, key(*choice, 2 * sizes_.key), place_of(*choice), 0);
        }
        return stacked({picture, selected_label(),
                        ends(question_.low.empty() ? label(0) : question_.low,
                             question_.high.empty() ? label(count_ - 1) : question_.high, sizes_.width)},
                       0);
    }

private:
    static void centre_at(Picture& under, const Picture& over, int middle, int top) {
        lay_over(under, over, middle - over.width() / 2, top);
    }

    std::optional<int> selected() const {
        return question_.selected >= 0 && question_.selected < count_ ? question_.selected : std::nullopt;
    }

    std::string value(int choice) const {
        constexpr double resolution = 1e9; // so that a sum of steps such as 0.1 comes to 0
        return fmt::format("{:g}", std::round(question_.values[choice] * resolution) / resolution + 0.0);
    }

    std::string label(int choice) const {
        return choice < std::ssize(question_.labels) ? question_.labels[choice] : "";
    }

    int place_of(int choice) const { return sizes_.key + (sizes_.width - 2 * sizes_.key) * choice / (count_ - 1); }

    int numbered_every() const {
        int every = 1;
        while ((count_ - 1) % every != 0 || (count_ - 1) / every > most_numbered_gaps)
            ++every;
        return every;
    }

    Picture key(int choice, int width) const {
        const bool is_selected = choice == selected();
        Picture picture =
            rounded_plate(width, sizes_.key, {is_selected ? selection_colour : idle_key_colour}, sizes_.key / 5);
        const Picture number = text_picture(easel_.bold, value(choice), sizes_.key / 2, {width, sizes_.key},
                                            is_selected ? selected_key_ink : page_ink);
        centre_at(picture, number, width / 2, (sizes_.key - number.height()) / 2);
        return picture;
    }

    /// All in one size, so that none stands out.
    Picture labels(int pitch) const {
        const Room room{pitch * 15 / 16, sizes_.words_room};
        int size = sizes_.words;
        for (int choice = 0; choice < count_; ++choice)
            size = fitting_size(easel_.regular, label(choice), size, room);
        std::vector<Picture> parts;
        int height = 0;
        for (int choice = 0; choice < count_; ++choice) {
            const Colour ink = choice == selected() ? selection_colour : page_ink;
            height = std::max(
                height, parts.emplace_back(text_picture(easel_.regular, label(choice), size, room, ink)).height());
        }
        Picture row(pitch * count_, height, {{}, 0});
        for (int choice = 0; choice < count_; ++choice)
            centre_at(row, parts[choice], pitch * choice + pitch / 2, 0);
        return row;
    }

    Picture selected_label() const {
        Picture row(sizes_.width, question_.labels.empty() ? 0 : sizes_.words * 3 / 2, {{}, 0});
        if (const std::optional<int> choice = selected())
            centre_at(row,
                      text_picture(easel_.regular, label(*choice), sizes_.words, {row.width(), row.height()},
                                   selection_colour),
                      row.width() / 2, 0);
        return row;
    }

    Picture ends(const std::string& low, const std::string& high, int width) const {
        const Room room{sizes_.width / 5, sizes_.words_room}; // wider, they would seem to name other choices
        const int size = fitting_size(easel_.bold, low, fitting_size(easel_.bold, high, sizes_.words, room), room);
        const Picture left = text_picture(easel_.bold, low, size, room, page_ink);
        const Picture right = text_picture(easel_.bold, high, size, room, page_ink);
        Picture row(width, std::max(left.height(), right.height()), {{}, 0});
        lay_over(row, left, 0, 0);
        lay_over(row, right, width - right.width(), 0);
        return row;
    }

    Easel& easel_;
    const Question& question_;
    ChoiceSizes sizes_;
    int count_;
};

} // namespace

Picture choices_picture(Easel& easel, const Question& question, const ChoiceSizes& sizes) {
    const ChoicePainter painter(easel, question, sizes);
    return std::ssize(question.values) <= most_choice_keys ? painter.keys() : painter.ruler();
}

} // namespace roadloom

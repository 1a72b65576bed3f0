#include "osg_viewer/scene/presentation_view.hpp"

#include "osg_viewer/art/display_card.hpp"
#include "osg_viewer/art/icons.hpp"
#include "osg_viewer/art/page_picture.hpp"
#include "osg_viewer/view/on_screen.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace roadloom {
namespace {

// In shares of the screen's height, from the bottom up. The horizon is at a half.
constexpr double dashboard_middle = 0.09;
constexpr double telltale_middle = 0.2; // of the indicator's arrows, and of a dot on the dashboard
constexpr double head_up_middle = 0.325;
constexpr double dot_middle = 0.54;
constexpr double compact_page_foot = 0.58;
constexpr double message_anchor = 0.78; // of the height that it leaves free

// Sizes and distances, in the same shares.
constexpr double dot_size = 0.04;
constexpr double dot_aside = 0.35; // 16 degrees to the left, without a rig
constexpr double arrow_size = 0.06;
constexpr double arrow_aside = 0.12;
constexpr double mode_aside = 0.35;
constexpr double card_gap = 0.012;
constexpr double message_size = 0.045;
constexpr double tallest_message = 0.25;
constexpr double patch_size = 0.08;
constexpr double second_display_symbol = 0.16;

constexpr double widest_message = 0.8;           // of the screen's width
constexpr double own_indicator_period = 2 / 3.0; // s

/// The stimulus of a Detection Response Task, unless the scenario gives it another.
bool is_bare_dot(const Display& display) {
    return display.icon == Icon::dot && display.text.empty() && !display.picture;
}

/// Enough of it to load its fonts, and to scale its picture.
ShownPage page_like(const SessionStep& step) {
    return {.title = step.title,
            .text = step.text,
            .picture = step.picture,
            .question = step.kind == SessionStep::Kind::ask ? std::optional(Question{.values = {0, 1}}) : std::nullopt,
            .counts_down = step.kind == SessionStep::Kind::rest,
            .covers_road = step.holds_car};
}

std::string name_of_question(const Question& question) {
    return fmt::format("{} {} {} {}\x1F{}\x1F{}\x1F{}\x1F{}", question.number, question.count,
                       question.selected.value_or(-1), fmt::join(question.values, " "), question.text, question.low,
                       question.high, fmt::join(question.labels, "\x1F"));
}

} // namespace

void PresentationView::prepare(const Frame& frame) {
    const LaidPiece* laid = frame.world.find(frame.driver_road.piece);
    const std::shared_ptr<const Network> network = laid != nullptr ? laid->piece->network : prepared_;
    const bool is_first = !prepared_;
    const bool is_resized = std::exchange(prepared_size_, panels_.screen()) != panels_.screen();
    if (is_resized)
        easel_.clear();
    if ((std::exchange(prepared_, network) != network || is_resized) && network)
        plan_preparation();
    if (is_first) // some drivers compile a shader for the first panel that is drawn
        panels_.place(panels_.get("nothing", [] { return Picture(1, 1, {{}, 0}); }), Vec2{});
    for (bool may_go_on = true; may_go_on && !preparations_.empty(); may_go_on = is_first) {
        preparations_.front()();
        preparations_.pop_front();
    }
}

void PresentationView::plan_preparation() {
    preparations_.clear();
    for (const Display& display : screen_displays_of(*prepared_))
        preparations_.emplace_back([this, display] {
            (is_bare_dot(display) ? icon(Icon::dot, display.colour, dot_size)
                                  : card(display, room_for(display.place, scale()).width))
                .is_kept = true;
        });
    for (std::size_t mode = 1; prepared_->automation && mode < automation_mode_names.size(); ++mode)
        preparations_.emplace_back([this, mode] { mode_telltale(static_cast<AutomationMode>(mode)).is_kept = true; });
    for (const Rule& rule : prepared_->rules)
        if (rule.say && !rule.say->empty())
            preparations_.emplace_back(
                [this, text = *rule.say] { message(text, scale()(tallest_message)).is_kept = true; });
    for (const SessionStep& step : screen_steps_of(*prepared_))
        preparations_.emplace_back([this, like = page_like(step)] { page_picture(easel_, like, {like, 0}, scale()); });
    panels_.keep_none();
}

void PresentationView::centre(const Panel& panel, double right, double height) {
    const Vec2 screen = panels_.screen();
    panels_.place(panel, Vec2{screen.x / 2 + right, height * screen.y} - panel.size / 2);
}

Panel& PresentationView::icon(Icon icon, DisplayColour colour, double size) {
    return panels_.get(fmt::format("icon {} {} {}", static_cast<int>(icon), static_cast<int>(colour), size),
                       [&] { return easel_.icon(icon, colour, scale()(size)); });
}

Panel& PresentationView::card(const Display& display, int widest) {
    return panels_.get(fmt::format("card {} {} {} {} {} {}", static_cast<int>(display.place),
                                   static_cast<int>(display.icon), static_cast<int>(display.colour),
                                   easel_.number_of(display.picture), widest, display.text),
                       [&] { return display_card(easel_, display, scale(), widest); });
}

Panel& PresentationView::patch(bool is_lit) {
    const int side = scale()(patch_size);
    return panels_.get(is_lit ? "lit patch" : "dark patch", [&] {
        return Picture(side, side, {is_lit ? Colour{255, 255, 255} : Colour{0, 0, 0}});
    });
}

Panel& PresentationView::message(const std::string& text, int tallest) {
    constexpr int smallest = 9; // pixels
    const Vec2 screen = panels_.screen();
    return panels_.get(fmt::format("message {} {}", tallest, text), [&] {
        return label_picture(easel_.bold, text, std::max(static_cast<int>(message_size * screen.y), smallest),
                             static_cast<int>(widest_message * screen.x), tallest);
    });
}

const Panel& PresentationView::page(const ShownPage& page, double time) {
    const PageProgress progress(page, time);
    return panels_.get(fmt::format("page {} {} {} {} {}\x1F{}\x1F{}", page.covers_road, progress.can_be_turned,
                                   progress.countdown.value_or(-1), easel_.number_of(page.picture), page.title,
                                   page.text, page.question ? name_of_question(*page.question) : ""),
                       [&] { return page_picture(easel_, page, progress, scale()); });
}

void PresentationView::show(const Frame& frame) {
    const Presentation& presentation = *frame.presentation;
    if (is_covered_by_page(presentation))
        return show_cover(*presentation.page, frame.time);
    show_texts(frame);
    show_displays(presentation, DisplayPlace::head_up);
    show_displays(presentation, DisplayPlace::dashboard);
    if (presentation.hides_road)
        return;
    show_indicator(presentation, frame.time);
    if (presentation.automation != AutomationMode::off)
        centre(mode_telltale(presentation.automation), scale()(mode_aside), telltale_middle);
}

void PresentationView::show_cover(const ShownPage& shown, double time) {
    const auto symbol = [&] { return icon_picture(Icon::phone, {90, 98, 112}, scale()(second_display_symbol)); };
    centre(shown.is_on_second_display ? panels_.get("second display", symbol) : page(shown, time), 0, 0.5);
}

/// Above the horizon. A message makes way for a page.
void PresentationView::show_texts(const Frame& frame) {
    const Vec2 screen = panels_.screen();
    const std::optional<ShownPage>& shown = frame.presentation->page;
    double foot = 0; // pixels
    if (shown && !shown->is_on_second_display) {
        const Panel& panel = page(*shown, frame.time);
        panels_.place(panel, {(screen.x - panel.size.x) / 2, compact_page_foot * screen.y});
        foot = compact_page_foot * screen.y + panel.size.y + scale()(card_gap);
    }
    if (frame.message.empty())
        return;
    const Panel& panel = message(frame.message, std::min(scale()(tallest_message), static_cast<int>(screen.y - foot)));
    panels_.place(panel, {(screen.x - panel.size.x) / 2, std::max(message_anchor * (screen.y - panel.size.y), foot)});
}

void PresentationView::show_displays(const Presentation& presentation, DisplayPlace place) {
    std::vector<const Display*> cards;
    std::vector<const Display*> dots;
    for (const ShownDisplay& shown : presentation.displays)
        if (shown.display.place == place)
            (is_bare_dot(shown.display) ? dots : cards).push_back(&shown.display);
    show_cards(cards, place);
    // The newest has the dot's own place, and others move aside.
    for (double aside = -scale()(dot_aside); !dots.empty(); dots.pop_back(), aside -= scale()(dot_size + card_gap))
        centre(icon(Icon::dot, dots.back()->colour, dot_size), aside,
               place == DisplayPlace::head_up ? dot_middle : telltale_middle);
}

/// Side by side, the oldest on the left. Where they are too wide their texts wrap, and then all shrink.
void PresentationView::show_cards(const std::vector<const Display*>& displays, DisplayPlace place) {
    const int room = room_for(place, scale()).width;
    const int gap = scale()(card_gap);
    const int count = static_cast<int>(displays.size());
    std::vector<const Panel*> row;
    double width = -gap;
    for (const Display* display : displays)
        width += row.emplace_back(&card(*display, room))->size.x + gap;
    for (int index = 0; index < count && width > room; ++index)
        if (const int share = (room + gap) / count - gap; row[index]->size.x > share) {
            width -= row[index]->size.x;
            row[index] = &card(*displays[index], share);
            width += row[index]->size.x;
        }
    const double shrinking = width > room ? room / width : 1;
    const double middle = panels_.screen().y * (place == DisplayPlace::head_up ? head_up_middle : dashboard_middle);
    double left = (panels_.screen().x - shrinking * width) / 2;
    for (const Panel* panel : row) {
        panels_.place(*panel, {left, middle - shrinking * panel->size.y / 2}, shrinking);
        left += shrinking * (panel->size.x + gap);
    }
}

void PresentationView::show_indicator(const Presentation& presentation, double time) {
    const double phase = std::fmod(std::max(time - presentation.indicator_since, 0.0) / own_indicator_period, 1);
    if (presentation.indicator == OwnIndicator::off || phase >= 0.5)
        return;
    if (presentation.indicator != OwnIndicator::right)
        centre(icon(Icon::left, DisplayColour::green, arrow_size), -scale()(arrow_aside), telltale_middle);
    if (presentation.indicator != OwnIndicator::left)
        centre(icon(Icon::right, DisplayColour::green, arrow_size), scale()(arrow_aside), telltale_middle);
}

Panel& PresentationView::mode_telltale(AutomationMode mode) {
    constexpr std::array texts{"", "ACC", "LANE", "ACC + LANE", "AUTO", "STOP"}; // by AutomationMode
    return card({.text = texts.at(static_cast<std::size_t>(mode)),
                 .place = DisplayPlace::dashboard,
                 .colour = mode == AutomationMode::stopping ? DisplayColour::red : DisplayColour::green},
                room_for(DisplayPlace::dashboard, scale()).width);
}

void PresentationView::show_patch(const Presentation& presentation) {
    if (!presentation.has_patch)
        return;
    const Panel& panel = patch(presentation.is_patch_lit);
    panels_.place(panel, {0, panels_.screen().y - panel.size.y}); // the corner that a display refreshes first
}

} // namespace roadloom

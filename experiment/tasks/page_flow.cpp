#include "experiment/tasks/page_flow.hpp"
#include "experiment/tasks/filled_text.hpp"

namespace roadloom {

namespace {

constexpr double standstill = 0.1;     // m/s
constexpr double longest_braking = 20; // s; a vehicle model from outside may never stop
constexpr double bounce_time = 0.25;   // s after a turn in which the same button does not turn the next page

Question question_of(const Scale& scale, std::size_t index) {
    const ScaleItem& item = scale.items[index];
    Question question{.text = item.text,
                      .low = item.low,
                      .high = item.high,
                      .labels = scale.labels,
                      .number = static_cast<int>(index) + 1,
                      .count = static_cast<int>(scale.items.size())};
    for (std::size_t choice = 0; choice < scale.choices(); ++choice)
        question.values.push_back(std::round((scale.range.low + static_cast<double>(choice) * scale.step) * 1e6) / 1e6);
    return question;
}

std::optional<double> selected_value(const Question& question) {
    return question.selected ? std::optional(question.values.at(static_cast<std::size_t>(*question.selected)))
                             : std::nullopt;
}

/// Nothing where the press names none of the choices.
std::optional<double> chosen_value(const Question& question, const Press& press) {
    if (press.button == button::next)
        return selected_value(question);
    const auto named = std::ranges::find_if(
        question.values, [&](double value) { return std::abs(value - press.value.value_or(NAN)) < 1e-6; });
    return named != question.values.end() ? std::optional(*named) : std::nullopt;
}

} // namespace

void PageFlow::add(DueStep step) {
    const auto is_the_same = [&](const DueStep& other) {
        return other.step == step.step && other.asked.trial == step.asked.trial;
    };
    if (std::ranges::none_of(due_, is_the_same))
        due_.push_back(std::move(step));
}

const Scale& PageFlow::scale() const {
    return *std::ranges::find(due_.front().network->protocol.scales, due_.front().step->scale, &Scale::name);
}

bool PageFlow::begin_next() {
    for (; !due_.empty(); due_.pop_front())
        if (const DueStep& next = due_.front(); !next.step->when || evaluator_.holds(*next.step->when, next.values))
            return true;
    return false;
}

void PageFlow::hold(bool is_held) {
    if (presenter_->present().holds_car == is_held)
        return;
    presenter_->change().holds_car = is_held;
    held_since_ = presenter_->time();
    rules_->add(Held{is_held});
}

void PageFlow::advance(double speed, bool may_begin) {
    const double time = presenter_->time();
    if (const std::optional<ShownPage>& page = presenter_->present().page;
        page && time + time_slack >= page->onset + due_.front().step->at_most)
        page->question ? answer(selected_value(*page->question), std::nullopt) : turn();
    if (!has_begun_ && (may_begin || presenter_->present().holds_car)) {
        has_begun_ = begin_next();
        hold(has_begun_ && due_.front().step->holds_car);
    }
    const bool is_braking =
        presenter_->present().holds_car && std::abs(speed) > standstill && time < held_since_ + longest_braking;
    if (has_begun_ && !presenter_->present().page && !is_braking)
        show();
}

void PageFlow::show() {
    const DueStep& due = due_.front();
    const SessionStep& step = *due.step;
    const double time = presenter_->time();
    const auto filled = [&](const std::string& text) { return filled_text(text, *due.network, due.values); };
    ShownPage page{.id = presenter_->next_id(),
                   .onset = time,
                   .title = filled(step.title),
                   .text = filled(step.text),
                   .picture = step.picture,
                   .ready_at = time + step.at_least,
                   .counts_down = step.kind == SessionStep::Kind::rest,
                   .covers_road = step.holds_car,
                   .is_on_second_display = step.is_on_second_display};
    if (step.kind == SessionStep::Kind::ask) {
        page.title = step.title.empty() ? scale().title : page.title;
        page.question = question_of(scale(), answers_.size());
        page.question->text = filled(page.question->text);
    }
    first_page_ = answers_.empty() ? page.id : first_page_;
    if (answers_.empty() && !step.sound.is_silent())
        presenter_->add_sound(page.id, step.sound);
    rules_->add(PageShown{page.id, page.title, page.question ? page.question->text : page.text});
    presenter_->change().page = std::move(page);
}

bool PageFlow::take(const Press& press) {
    const std::optional<ShownPage>& page = presenter_->present().page;
    if (!page || (press.stimulus != 0 && press.stimulus != page->id) || press.time < page->onset - time_slack)
        return false;
    if (page->question && (press.button == button::less || press.button == button::more)) {
        move_selection(press.button == button::more ? 1 : -1);
        return true;
    }
    if (press.button != button::next && !(page->question && press.button == button::answer))
        return false;
    if (press.time < page->ready_at - time_slack || (press.stimulus == 0 && press.time < turned_at_ + bounce_time))
        return true;
    if (!page->question) {
        turned_at_ = press.time;
        turn();
        return true;
    }
    const std::optional<double> chosen = chosen_value(*page->question, press);
    const bool leaves_it_open = press.button == button::answer && !press.value && press.stimulus != 0;
    if (chosen || leaves_it_open) {
        turned_at_ = press.time;
        answer(chosen, null_unless(!leaves_it_open, press.time - page->onset));
    }
    return true;
}

/// None is selected at first, so that no answer is suggested. The first press comes to the middle.
void PageFlow::move_selection(int by) {
    Question& question = *presenter_->change().page->question;
    const int last = static_cast<int>(question.values.size()) - 1;
    question.selected =
        question.selected ? std::clamp(*question.selected + by, 0, last) : (last + (by > 0 ? 1 : 0)) / 2;
}

void PageFlow::answer(std::optional<double> value, std::optional<double> time) {
    const Scale& asked = scale();
    const ScaleItem& item = asked.items[answers_.size()];
    rules_->add(Answered{asked.name, item.name, value, time, due_.front().asked});
    answers_.push_back(!value ? NAN : item.is_reversed ? asked.range.low + asked.range.high - *value : *value);
    if (answers_.size() < asked.items.size())
        return presenter_->change().page.reset();
    score();
    turn();
}

void PageFlow::score() {
    const DueStep& due = due_.front();
    for (const ScaleScore& each : scale().scores) {
        const bool is_whole =
            std::ranges::none_of(each.formula.operands, [&](Operand item) { return std::isnan(answers_[item.index]); });
        const double value =
            is_whole ? evaluator_.value(each.formula, [&](Operand item) { return answers_[item.index]; }) : NAN;
        rules_->add(Scored{scale().name, each.name, null_unless(std::isfinite(value), value), due.asked});
        if (const auto variable = rules_->network()->variable_named(due.network->variables[each.variable].name);
            variable && std::isfinite(value))
            rules_->assign(*variable, value);
    }
}

void PageFlow::turn() {
    presenter_->withdraw(first_page_);
    presenter_->change().page.reset();
    answers_.clear();
    due_.pop_front();
    has_begun_ = false;
}

} // namespace roadloom

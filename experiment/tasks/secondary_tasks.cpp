#include "experiment/tasks/secondary_tasks.hpp"
#include "experiment/tasks/filled_text.hpp"
#include "scenario/model/orders.hpp"

namespace roadloom {

namespace {

constexpr double earliest_detection = 0.1; // s, by ISO 17488
constexpr double lead_in = 1;              // s from the start of an n-back or a search to its first stimulus

/// Each ring lies in a cell of its own, so none touches another or the line between the halves.
std::vector<SearchItem> search_items(std::size_t count, double target_size, Key key) {
    constexpr double free_cells = 0.4; // their share, which makes the array look scattered
    constexpr double fill = 0.45;      // of a cell's width, at most, for the target's radius
    const auto across =
        2 * static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(count) / (1 - free_cells)) / 2));
    const double cell = 1 / static_cast<double>(across);
    const double radius = fill * cell / std::max(target_size, 1.5);
    const std::vector<std::size_t> cells = shuffled_order(across * across, key.with("cells"));
    const std::size_t target = key.with("target").below(count);
    std::vector<SearchItem> items;
    for (std::size_t index = 0; index < count; ++index) {
        const double own = index == target ? radius * target_size : radius;
        const auto place = [&](std::size_t number, std::uint64_t axis) {
            return static_cast<double>(number) * cell +
                   key.with(index).with(axis).between(own * 1.05, cell - own * 1.05);
        };
        items.push_back({{place(cells[index] % across, 0), place(cells[index] / across, 1)}, own});
    }
    return items;
}

} // namespace

void SecondaryTasks::begin_trial(TrialSlot slot) {
    trial_ = static_cast<std::uint64_t>(slot);
    for (const Task& task : rules_->network()->protocol.tasks) {
        if (task.is_always)
            continue;
        State& state = states_[task.name];
        stop(task.name, state);
        state = {.score = {presenter_->last_id()}};
        show_score(task, state.score);
    }
}

void SecondaryTasks::count_responses() {
    const std::vector<Task>& tasks = rules_->network()->protocol.tasks;
    for (const Responded& response : presenter_->take_responses()) {
        const auto task = std::ranges::find(tasks, response.task, &Task::name);
        if (task == tasks.end() || response.outcome == ResponseOutcome::cut_off)
            continue;
        State& state = states_[task->name];
        if (task->type == TaskType::search)
            state.due = presenter_->time() + key_of(*task, state).with("pause").within(task->every);
        Score& score = state.score;
        if (response.stimulus <= score.after)
            continue;
        ++score.stimuli;
        score.correct += is_correct(response.outcome) ? 1 : 0;
        score.hits += response.outcome == ResponseOutcome::hit ? 1 : 0;
        score.hit_time += response.outcome == ResponseOutcome::hit ? *response.response_time : 0;
        show_score(*task, score);
    }
}

void SecondaryTasks::show_score(const Task& task, const Score& score) {
    const std::array<double, task_readouts.size()> readouts{
        static_cast<double>(score.stimuli), static_cast<double>(score.correct),
        static_cast<double>(score.correct) / std::max(score.stimuli, 1), score.hit_time / std::max(score.hits, 1)};
    for (std::size_t variable = task.readouts; const double readout : readouts)
        rules_->assign(variable++, readout);
}

void SecondaryTasks::advance(bool is_in_trial, bool may_run) {
    const Network& network = *rules_->network();
    const std::vector<Task>& tasks = network.protocol.tasks;
    const auto is_wanted = [&](const Task& task) {
        return may_run && (is_in_trial || task.is_always || !network.design.readouts) &&
               (!task.when || rules_->holds(*task.when));
    };
    // First all that stop, as another may take over their display. An edit may have changed one, or taken it away.
    for (auto& [name, state] : states_)
        if (const auto task = std::ranges::find(tasks, name, &Task::name);
            task == tasks.end() || task->type != state.type || task->hides_road != state.hides_road ||
            !is_wanted(*task))
            stop(name, state);
    bool wants_digit = false;
    for (const Task& task : tasks) {
        State& state = states_[task.name];
        if (!state.is_running && is_wanted(task))
            start(task, state);
        if (state.is_running && presenter_->time() + time_slack >= state.due)
            present(task, state);
        wants_digit = wants_digit ||
                      (task.repeats_digits && (state.is_running || std::ranges::count(presenter_->awaited(), task.name,
                                                                                      &AwaitedResponse::task) > 0));
    }
    if (wants_digit != presenter_->present().wants_digit)
        presenter_->change().wants_digit = wants_digit;
}

void SecondaryTasks::start(const Task& task, State& state) {
    state.type = task.type;
    state.hides_road = task.hides_road;
    state.is_running = true;
    state.is_open = false;
    state.digits.clear();
    state.due = presenter_->time() + (task.type == TaskType::drt ? key_of(task, state).with("start").within(task.every)
                                      : task.type == TaskType::occlusion ? 0
                                                                         : lead_in);
}

/// What has been heard or seen may still be answered. An array goes, as it could be searched for long.
void SecondaryTasks::stop(const std::string& name, State& state) {
    if (!std::exchange(state.is_running, false))
        return;
    if (state.type == TaskType::search)
        presenter_->cut_off(name);
    if (state.type != TaskType::occlusion)
        return;
    presenter_->set_shutter(state.hides_road, std::nullopt);
    presenter_->announce(StimulusKind::shutter, "off", {.name = name}, std::nullopt);
}

/// Each is timed from when the last was due, so that waiting for a step does not add up.
void SecondaryTasks::present(const Task& task, State& state) {
    const Key key = key_of(task, state);
    ++state.count;
    switch (task.type) {
    case TaskType::drt:
        present_detection(task);
        state.due += key.within(task.every);
        break;
    case TaskType::n_back:
        present_digit(task, state, key);
        state.due += key.within(task.every) + (state.digits.empty() ? task.pause : 0);
        break;
    case TaskType::search:
        present_search(task, key);
        state.due = HUGE_VAL; // until it is answered
        break;
    case TaskType::occlusion:
        state.is_open = !state.is_open;
        presenter_->set_shutter(task.hides_road, state.is_open);
        presenter_->announce(StimulusKind::shutter, state.is_open ? "open" : "shut", task.options, std::nullopt);
        state.due += state.is_open ? task.open : task.shut;
    }
}

void SecondaryTasks::present_detection(const Task& task) {
    if (task.is_heard) {
        presenter_->play(task.sound, task.options, true);
    } else {
        Display display = task.display;
        display.text =
            filled_text(display.text, *rules_->network(), [&](Operand operand) { return rules_->value(operand); });
        presenter_->show(std::move(display), task.options, true);
    }
    presenter_->await({task.name, task.options.button, task.options.within, earliest_detection});
}

void SecondaryTasks::present_digit(const Task& task, State& state, Key key) {
    const auto back = static_cast<std::size_t>(std::lround(rules_->read(task.back)));
    std::vector<int>& row = state.digits;
    const bool has_earlier = row.size() >= back;
    const int wanted = back == 0 ? task.target : has_earlier ? row[row.size() - back] : -1;
    int digit = static_cast<int>(key.with("digit").below(10));
    if (!task.repeats_digits && has_earlier)
        digit = key.with("match").unit() < task.matches
                    ? wanted
                    : (wanted + 1 + static_cast<int>(key.with("other").below(9))) % 10;
    AwaitedResponse response{.task = task.name,
                             .button = task.options.button,
                             .within = task.options.within,
                             .is_target = task.repeats_digits || digit == wanted,
                             .ends_stimulus = false};
    if (task.repeats_digits)
        response.value = back == 0 ? digit : wanted;
    const Sound sound = sound_of_digit(task, digit);
    presenter_->add_sound(presenter_->announce(sound.file ? StimulusKind::file : StimulusKind::speech,
                                               std::to_string(digit), task.options,
                                               null_unless(has_earlier, response.is_target)),
                          sound);
    if (has_earlier)
        presenter_->await(std::move(response));
    row.push_back(digit);
    if (std::ssize(row) >= task.length)
        row.clear();
}

void SecondaryTasks::present_search(const Task& task, Key key) {
    const auto count = static_cast<std::size_t>(std::lround(rules_->read(task.distractors))) + 1;
    std::vector<SearchItem> items = search_items(count, rules_->read(task.size), key);
    const auto target = std::ranges::max_element(items, {}, &SearchItem::radius);
    const bool is_left = target->centre.x < 0.5;
    const StimulusId id = presenter_->announce(StimulusKind::search, is_left ? "left" : "right", task.options, true);
    presenter_->await({.task = task.name,
                       .button = task.options.button,
                       .within = task.options.within,
                       .value = static_cast<double>(target - items.begin()),
                       .side_button = is_left ? button::less : button::more});
    presenter_->change().search = SearchArray{id, presenter_->time(), std::move(items)};
}

} // namespace roadloom

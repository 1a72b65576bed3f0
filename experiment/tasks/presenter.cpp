#include "experiment/tasks/presenter.hpp"

#include <fmt/format.h>

namespace roadloom {

namespace {

constexpr std::size_t most_sounds = 16; // in a frame; a replay that starts in an older one's middle lacks it
constexpr std::size_t most_displays = 16;
constexpr double patch_time = 0.1; // s: several pictures at any frame rate
// s for which a press may be under way from its device. With less, one just before the end would count as a miss.
constexpr double delivery_time = 0.1;

bool is_meant_for(const AwaitedResponse& awaited, const Press& press) {
    const bool names_side =
        !awaited.side_button.empty() && (press.button == button::less || press.button == button::more);
    return (press.button == awaited.button || names_side) &&
           (press.stimulus == 0 || press.stimulus == awaited.stimulus) &&
           Range{0, awaited.within}.widened(time_slack).contains(press.time - awaited.onset);
}

ResponseOutcome outcome_of(const AwaitedResponse& awaited, const Press& press) {
    if (press.time - awaited.onset < awaited.earliest - time_slack)
        return ResponseOutcome::premature;
    if (!awaited.is_target)
        return ResponseOutcome::false_alarm;
    const bool is_right = press.button == awaited.button ? !awaited.value || press.value == awaited.value
                                                         : press.button == awaited.side_button;
    return is_right ? ResponseOutcome::hit : ResponseOutcome::wrong;
}

std::string content_of(const Display& display) {
    return !display.text.empty() ? display.text
           : display.picture     ? display.picture.path.filename().string()
                                 : std::string(icon_names.at(static_cast<std::size_t>(display.icon)));
}

} // namespace

void Presenter::begin_step(double time) {
    time_ = time;
    const auto is_over = [&](const ShownDisplay& shown) {
        return time + time_slack >= shown.onset + shown.display.lasts;
    };
    if (std::ranges::any_of(present_.displays, is_over))
        std::erase_if(change().displays, is_over);
    if (present_.is_patch_lit && time + time_slack >= patch_until_)
        change().is_patch_lit = false;
}

Presentation& Presenter::change() {
    has_changed_ = true;
    return present_;
}

const std::shared_ptr<const Presentation>& Presenter::publish() {
    if (std::exchange(has_changed_, false))
        published_ = std::make_shared<const Presentation>(present_);
    return published_;
}

StimulusId Presenter::announce(StimulusKind kind, std::string content, const StimulusOptions& options,
                               std::optional<bool> is_target) {
    rules_->add(Presented{next_id(), options.name, kind, std::move(content), is_target});
    if (options.marker != 0)
        rules_->add(MarkerSent{options.marker});
    if (options.flashes) {
        change().is_patch_lit = true;
        patch_until_ = time_ + patch_time;
    }
    return last_id_;
}

void Presenter::add_sound(StimulusId id, const Sound& sound) {
    std::vector<PlayedSound>& sounds = change().sounds;
    std::erase_if(sounds, [&](const PlayedSound& old) {
        constexpr double kept_for = 1; // s, for listeners that take a frame only now and then
        return time_ - kept_for > old.cut_at.value_or(old.sound.lasts > 0 ? old.onset + old.sound.lasts : HUGE_VAL);
    });
    if (sounds.size() == most_sounds)
        sounds.erase(sounds.begin());
    sounds.push_back({id, time_, std::nullopt, sound});
}

StimulusId Presenter::play(const Sound& sound, const StimulusOptions& options, std::optional<bool> is_target) {
    const StimulusId id =
        sound.tone > 0 ? announce(StimulusKind::tone, fmt::format("{:g} Hz", sound.tone), options, is_target)
        : sound.file   ? announce(StimulusKind::file, sound.file.path.filename().string(), options, is_target)
                       : announce(StimulusKind::speech, sound.speech, options, is_target);
    add_sound(id, sound);
    return id;
}

StimulusId Presenter::show(Display display, const StimulusOptions& options, std::optional<bool> is_target) {
    const StimulusId id = announce(StimulusKind::display, content_of(display), options, is_target);
    std::vector<ShownDisplay>& displays = change().displays;
    if (displays.size() == most_displays)
        displays.erase(displays.begin());
    displays.push_back({id, time_, std::move(display)});
    return id;
}

void Presenter::withdraw(StimulusId id) {
    Presentation& next = change();
    std::erase_if(next.displays, [id](const ShownDisplay& shown) { return shown.id == id; });
    for (PlayedSound& played : next.sounds)
        if (played.id == id && !played.cut_at && (played.sound.lasts == 0 || time_ < played.onset + played.sound.lasts))
            played.cut_at = time_;
    if (next.search && next.search->id == id)
        next.search.reset();
}

void Presenter::set_shutter(bool hides_road, std::optional<bool> is_open) {
    (hides_road ? change().hides_road : change().hides_second_display) = !is_open.value_or(true);
    open_time_ = open_time_until(time_);
    opened_at_ = is_open.value_or(false) ? std::optional(time_) : std::nullopt;
    shutter_used_at_ = is_open ? HUGE_VAL : time_;
}

double Presenter::open_time_until(double time) const {
    return open_time_ + std::max(time - opened_at_.value_or(time), 0.0);
}

void Presenter::await(AwaitedResponse response) {
    response.stimulus = last_id_;
    response.onset = time_;
    response.open_time = open_time_until(time_);
    awaited_.push_back(std::move(response));
}

/// It answers the latest stimulus of each task that it can be meant for.
void Presenter::take(const Press& press) {
    std::vector<std::string> answered;
    for (std::size_t index = awaited_.size(); index-- > 0;) {
        // A digit from the keyboard names no stimulus, and is no ring.
        const bool is_digit_for_search = press.button == button::answer && press.stimulus == 0 &&
                                         present_.wants_digit && !awaited_[index].side_button.empty();
        if (is_digit_for_search || !is_meant_for(awaited_[index], press) ||
            std::ranges::count(answered, awaited_[index].task) > 0)
            continue;
        answered.push_back(awaited_[index].task);
        judge(awaited_[index], outcome_of(awaited_[index], press), &press);
        awaited_.erase(awaited_.begin() + static_cast<std::ptrdiff_t>(index));
    }
}

void Presenter::judge_overdue() {
    const auto is_overdue = [&](const AwaitedResponse& each) {
        return time_ > each.onset + each.within + delivery_time;
    };
    for (const AwaitedResponse& each : awaited_)
        if (is_overdue(each))
            judge(each, each.is_target ? ResponseOutcome::miss : ResponseOutcome::correct_rejection, nullptr);
    std::erase_if(awaited_, is_overdue);
}

void Presenter::cut_off(const std::string& task) {
    for (const AwaitedResponse& each : awaited_)
        if (each.task == task)
            judge(each, ResponseOutcome::cut_off, nullptr);
    std::erase_if(awaited_, [&](const AwaitedResponse& each) { return each.task == task; });
}

void Presenter::judge(const AwaitedResponse& awaited, ResponseOutcome outcome, const Press* press) {
    Responded responded{awaited.stimulus, awaited.task, outcome};
    if (press != nullptr) {
        responded.response_time = std::max(press->time - awaited.onset, 0.0);
        responded.button = press->button;
        responded.value = press->value;
        if (shutter_used_at_ > awaited.onset)
            responded.open_time =
                std::clamp(open_time_until(press->time) - awaited.open_time, 0.0, *responded.response_time);
    }
    if ((press != nullptr && awaited.ends_stimulus) || !awaited.side_button.empty())
        withdraw(awaited.stimulus);
    rules_->add(responded);
    responses_.push_back(std::move(responded));
}

} // namespace roadloom

#include "experiment/assistance/alerts.hpp"

#include "experiment/tasks/filled_text.hpp"

namespace roadloom {

RaisedAlert raise_alert(const Alert& alert, bool stays, const RuleBook& rules, Presenter& presenter) {
    constexpr double whole_day = 86400; // s
    RaisedAlert raised;
    StimulusOptions options = alert.options;
    if (alert.display) {
        Display display = *alert.display;
        display.text = filled_text(display.text, *rules.network(), [&](Operand each) { return rules.value(each); });
        display.lasts = stays ? whole_day : display.lasts;
        raised.display = presenter.show(std::move(display), options, std::nullopt);
        options.marker = 0; // one for both parts
    }
    if (alert.sound)
        raised.sound = presenter.play(*alert.sound, options, std::nullopt);
    return raised;
}

void withdraw(RaisedAlert& raised, Presenter& presenter) {
    for (const StimulusId id : {raised.display, raised.sound})
        if (id != 0)
            presenter.withdraw(id);
    raised = {};
}

} // namespace roadloom

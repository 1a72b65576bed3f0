// Shows and plays the car's alerts.
#pragma once

#include "experiment/tasks/presenter.hpp"

namespace roadloom {

/// The stimuli of an alert; 0 for a part that it lacks.
struct RaisedAlert {
    StimulusId display = 0;
    StimulusId sound = 0;
};

/// One that `stays` is shown until it is withdrawn.
RaisedAlert raise_alert(const Alert& alert, bool stays, const RuleBook& rules, Presenter& presenter);
void withdraw(RaisedAlert& raised, Presenter& presenter);

} // namespace roadloom

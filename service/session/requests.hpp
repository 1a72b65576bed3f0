// What the C API and HTTP are asked, and answer, as JSON.
#pragma once

#include "service/session/session.hpp"

namespace roadloom {

/// Carries out an edit, or throws an InputError. A scenario in it reads no new file outside `folder`, if that is given.
Json apply_edit(Session& session, const Json& request, const std::optional<std::filesystem::path>& folder);

DriveInputs drive_inputs_from(const Json& request);

Json state_of(const Session& session);
/// The choices that are laid, the ports that have one further on, and the forces.
Json choices_of(const PublishedState& published);
/// People and animals on the ground. Birds are asked for apart, as they can be very many.
Json figures_of(const Frame& frame);
Json birds_of(const Frame& frame);
/// The named entities, in view or not.
Json actors_of(const Frame& frame);
/// What stands on the roads in view.
Json obstacles_of(const Frame& frame);
/// The traffic lights in view.
Json signals_of(const Frame& frame);
/// The JSON Schemas of the fields of each record that is served, by its name in openapi.yaml.
Json record_schemas();
/// The first message, and all of them with their places.
Json json_of(const InputError& error);
Json json_of(const Diagnostic& diagnostic);

} // namespace roadloom

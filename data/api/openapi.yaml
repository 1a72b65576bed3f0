openapi: "3.1.0"
info:
  title: Roadloom
  version: "1"
  description: >-
    One served drive after another. Units are SI, and headings are in radians, anticlockwise from east.
    A service with a token answers 401 without it. A foreign Origin or Host gets 403, and a body of more
    than 16 MB gets 413. Under `roadloom edit`, the routes of a drive appear once the saved scenario has no errors.
    Operations with the tag `console` serve the console alone, and may change with any release.
servers: [{url: /}]
security: [{}, {bearer: []}, {query: []}]

paths:
  /api/v1/openapi.json:
    get:
      operationId: describe
      summary: This description
      responses:
        "200": {description: The description, content: {application/json: {schema: {type: object}}}}
        default: &error
          description: The request is refused, and nothing has changed
          content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}
  /api/v1/service:
    get:
      operationId: getService
      summary: What holds for all drives of this service
      responses:
        "200": {description: The service, content: {application/json: {schema: {$ref: "#/components/schemas/Service"}}}}
        default: *error
  /api/v1/state:
    get:
      operationId: getState
      summary: The drive at its last step
      responses: &state
        "200": {description: The state, content: {application/json: {schema: {$ref: "#/components/schemas/State"}}}}
        default: *error
  /api/v1/choices:
    get:
      operationId: getChoices
      summary: The choices ahead, nearest first, and the forces that wait
      responses:
        "200": {description: What lies ahead, content: {application/json: {schema: {$ref: "#/components/schemas/Outlook"}}}}
        default: *error
  /api/v1/layout:
    get:
      operationId: getLayout
      summary: The pieces within twice the visibility and 4 km more
      responses:
        "200":
          description: By id
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Outline"}}}}
        default: *error
  /api/v1/vehicles:
    get:
      operationId: getVehicles
      summary: The vehicles in view
      responses:
        "200":
          description: By id
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Vehicle"}}}}
        default: *error
  /api/v1/figures:
    get:
      operationId: getFigures
      summary: The people and the animals on the ground in view
      responses: &figures
        "200":
          description: By id
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Figure"}}}}
        default: *error
  /api/v1/birds:
    get: {operationId: getBirds, summary: The birds in view, responses: *figures}
  /api/v1/actors:
    get:
      operationId: getActors
      summary: The named entities, in view or not
      responses:
        "200":
          description: One that is in view is also among the vehicles or the figures, with the same id
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Actor"}}}}
        default: *error
  /api/v1/obstacles:
    get:
      operationId: getObstacles
      summary: What stands on the roads in view
      responses:
        "200":
          description: By piece, road and s
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Obstacle"}}}}
        default: *error
  /api/v1/signals:
    get:
      operationId: getSignals
      summary: The traffic lights in view
      responses:
        "200":
          description: Each group of lights that switch together
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Signal"}}}}
        default: *error
  /api/v1/events:
    get:
      operationId: streamEvents
      summary: Server-sent events
      description: >-
        Each message is an Event with an id. Messages of the type `state` hold the State, ten times a second.
        The last 10,000 events are kept for a client that comes back. 503 where 32 streams are open.
      parameters:
        - {name: after, in: query, description: "The last id seen, or 0 for all", schema: {type: integer, minimum: 0}}
        - {name: Last-Event-ID, in: header, description: Likewise, schema: {type: integer, minimum: 0}}
      responses:
        "200": {description: The stream, content: {text/event-stream: {schema: {type: string}}}}
        default: *error
  /api/v1/start:
    post:
      operationId: start
      summary: Start the drive that waits, and its recording; else 409
      requestBody: &inputs
        content: {application/json: {schema: {$ref: "#/components/schemas/Inputs"}}}
      responses: *state
  /api/v1/pause:
    post: {operationId: pause, summary: Pause the drive; 409 where none is going on, responses: *state}
  /api/v1/resume:
    post: {operationId: resume, summary: Go on after a pause; 409 where no drive is going on, responses: *state}
  /api/v1/stop:
    post: {operationId: stop, summary: End the drive; 409 where none is going on, responses: *state}
  /api/v1/next:
    post:
      operationId: next
      summary: Lay out a new drive, by default for the next participant; 409 during a drive
      requestBody: *inputs
      responses: *state
  /api/v1/edits:
    post:
      operationId: edit
      summary: Carry out an edit between two steps, whole or not at all
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Edit"}}}}
      responses: &edited
        "200": {description: The edit holds, content: {application/json: {schema: {$ref: "#/components/schemas/Outcome"}}}}
        default: *error
  /api/v1/presses:
    post:
      operationId: press
      summary: Press a button
      description: >-
        Without `time`, `ago` or `clock`, it is pressed now. It counts in the first step that is not before its time.
        409 unless the drive is running; one with `time` is also taken before the start and in a pause.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Press"}}}}
      responses:
        "200":
          description: It is taken
          content:
            application/json:
              schema: {type: object, properties: {time: {type: number, description: Of the press in the drive}}}
        default: *error
  /api/v1/clock:
    get:
      operationId: getClock
      summary: The service's clock, for a client to set its own time stamps against
      responses: &clock
        "200":
          description: The clock
          content:
            application/json:
              schema: {type: object, properties: {clock: {type: number, description: The machine's monotonic clock in s}}}
        default: *error
  /api/v1/presentation:
    get:
      operationId: getPresentation
      summary: What the participant is shown and played now; nothing unless a drive is going on
      responses:
        "200":
          description: The presentation
          content: {application/json: {schema: {$ref: "#/components/schemas/Presentation"}}}
        default: *error
  /api/v1/presentation/stream:
    get:
      operationId: streamPresentation
      summary: Server-sent events
      description: >-
        Each message is a whole Presentation. One comes at once, at each change, and at least every second.
        It goes on from drive to drive. 503 where 32 streams are open.
      responses:
        "200": {description: The stream, content: {text/event-stream: {schema: {type: string}}}}
        default: *error
  /api/v1/pictures/{key}:
    get:
      operationId: getPicture
      summary: A picture of the scenario. Its key changes when its bytes do.
      parameters: [{name: key, in: path, required: true, schema: {type: string}}]
      responses:
        "200": {description: The file, content: {image/png: {}, image/jpeg: {}}}
        default: *error
  /api/v1/onsets:
    post:
      operationId: reportOnset
      summary: Record when a device presented a stimulus; 409 where no drive is going on
      description: Of several reports for one stimulus and device, the first counts.
      requestBody: {required: true, content: {application/json: {schema: {$ref: "#/components/schemas/Onset"}}}}
      responses:
        "200":
          description: It is taken
          content:
            application/json:
              schema: {type: object, properties: {latency: {type: number, description: The one that counts}}}
        default: *error
  /api/v1/second_display:
    post:
      operationId: reportSecondDisplay
      summary: Say that a second display is showing the presentation. It counts as connected for the next 3 s.
      responses: *clock
  /api/v1/scenario:
    get:
      operationId: getScenario
      summary: The scenario's present text
      responses:
        "200":
          description: YAML, or the OpenDRIVE file that stands for a scenario
          content: {application/yaml: {}, application/xml: {}}
        default: *error
    put:
      operationId: putScenario
      summary: Replace the scenario, as an edit. The file on the disk stays as it is.
      requestBody: {required: true, content: {application/yaml: {schema: {type: string}}}}
      responses: *edited
  /api/v1/runs:
    get:
      operationId: listRuns
      summary: The study's runs
      responses:
        "200":
          description: In the order of their numbers
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Run"}}}}
        default: *error
  /api/v1/runs/{run}:
    get:
      operationId: getRun
      summary: One run
      parameters: [&run {name: run, in: path, required: true, schema: {type: integer, minimum: 1}}]
      responses:
        "200": {description: The run, content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}}
        default: *error
  /api/v1/runs/{run}/events:
    get:
      operationId: getRunEvents
      summary: A run's events
      parameters: [*run]
      responses:
        "200":
          description: In order
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Event"}}}}
        default: *error
  /api/v1/runs/{run}/export.{format}:
    get:
      operationId: exportRun
      summary: A run's samples, the roads that it drove, or its scenario's text
      parameters:
        - *run
        - {name: format, in: path, required: true, schema: {enum: [csv, xodr, glb, svg, yaml]}}
      responses:
        "200":
          description: The file
          content: {text/csv: {}, application/xml: {}, model/gltf-binary: {}, image/svg+xml: {}, application/yaml: {}}
        default: *error

  /api/v1/scenario.schema.json:
    get:
      operationId: getSchema
      summary: The JSON Schema of a scenario
      responses:
        "200": {description: The schema, content: {application/schema+json: {}}}
        default: *error
  /api/v1/catalogue:
    get:
      operationId: getCatalogue
      tags: [console]
      summary: The names of what is built in
      responses:
        "200":
          description: The names
          content:
            application/json:
              schema:
                type: object
                properties:
                  cross_sections: &texts {type: array, items: {type: string}}
                  land_types: *texts
        default: *error
  /api/v1/file:
    get:
      operationId: getFile
      tags: [console]
      summary: The scenario's file, as it is on the disk now
      responses:
        "200": {description: The file, content: {application/json: {schema: {$ref: "#/components/schemas/File"}}}}
        default: *error
    put:
      operationId: saveFile
      tags: [console]
      summary: Save it at once, make a revision, and edit the drive; 409 where the file is no longer at that version
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [text, version], properties: {text: {type: string}, version: {type: string}}}
      responses:
        "200": {description: It is saved, content: {application/json: {schema: {$ref: "#/components/schemas/Saved"}}}}
        default: *error
  /api/v1/design:
    post:
      operationId: analyse
      tags: [console]
      summary: Check a text, after rewriting it to a tree if one is given. Nothing is changed.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [text], properties: {text: {type: string}, tree: {type: object}}}
      responses:
        "200": {description: What it holds, content: {application/json: {schema: {$ref: "#/components/schemas/Analysis"}}}}
        default: *error
  /api/v1/design/preview:
    post:
      operationId: preview
      tags: [console]
      summary: One node of a text, by itself
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [text, node], properties: {text: {type: string}, node: {type: string}}}
      responses:
        "200": {description: The node, content: {application/json: {schema: {$ref: "#/components/schemas/Preview"}}}}
        default: *error
  /api/v1/design/picture:
    post:
      operationId: picture
      tags: [console]
      summary: A picture of one node, from a share of the way along it; 409 while a drive is running, 501 without the viewer
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [text, node]
              properties: {text: {type: string}, node: {type: string}, share: {type: number}}
      responses:
        "200": {description: The picture, content: {image/png: {}}}
        default: *error
  /api/v1/design/graph:
    post:
      operationId: layOutGraph
      tags: [console]
      summary: Place boxes and edges, in pixels with y downward
      description: >-
        A node has `width`, `height`, and the numbers of its ports on `top` and at the `bottom`. An edge has the indices
        `from`, `from_port`, `to` and `to_port`, where the top ports count first, and `label_width`. The answer has `width`,
        `height`, each node's middle, and each edge's `label` and `points`: a chain of cubic curves, and then the arrow's tip.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [nodes, edges], properties: {nodes: {type: array}, edges: {type: array}}}
      responses:
        "200": {description: The places, content: {application/json: {schema: {type: object}}}}
        default: *error

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    query: {type: apiKey, in: query, name: token}
  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error: {type: string}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
    Diagnostic:
      type: object
      properties:
        severity: {enum: [error, warning]}
        file: {type: string}
        line: {type: integer, description: From 1; 0 where there is none}
        column: {type: integer}
        message: {type: string}
        keys: {type: array, description: The keys and indices that lead to its place in an Analysis}
    File:
      type: object
      properties:
        name: {type: string}
        editable: {type: boolean, description: An OpenDRIVE file is not}
        version: {type: string}
        text: {type: string}
    Saved:
      type: object
      properties:
        version: {type: string}
        revision: {type: [integer, "null"], description: In the study; a text with errors makes none}
        outcome: {type: string, description: What it means for the drive}
    Analysis:
      type: object
      properties:
        text: {type: string}
        ok: {type: boolean, description: Whether it can be driven}
        tree: {type: [object, "null"], description: Every value is a text; null after a fault of syntax}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
        lines: {type: array, items: {type: object, properties: {node: {type: string}, line: {type: integer}}}}
        maps: {type: array, items: {type: object, properties: {node: {type: string}, ports: *texts}}}
    Preview:
      type: object
      properties:
        node: {type: string}
        length: {type: [number, "null"], description: Of a course}
        profile: {type: array, description: Pairs of s and z}
        strips:
          type: array
          description: From left to right, looking in at the first port
          items: {type: object, properties: {type: {type: string}, width: {type: number}, forward: {type: boolean}}}
        breaches: *texts
        outline: {$ref: "#/components/schemas/Outline"}
    Outline:
      type: object
      properties:
        piece: {type: integer}
        node: {type: string}
        fixed: {type: boolean}
        ports: {type: array, items: {type: object, properties: {name: {type: string}, x: {type: number}, y: {type: number}}}}
        roads:
          type: array
          items: {type: object, properties: {width: {type: number}, points: {type: array, description: Pairs of x and y}}}
    # The service fills in the properties of these from their field tables.
    Vehicle: {type: object}
    Figure: {type: object}
    Actor: {type: object}
    Obstacle: {type: object}
    Signal: {type: object}
    Weather: {type: object}
    Driver: {type: object}
    Ahead: {type: [object, "null"]}
    Run: {type: object, properties: {started: {type: string, format: date-time}, inputs: {type: object}}}
    Service:
      type: object
      properties:
        version: {type: string}
        driver: {enum: [auto, simulated, keyboard, wheel, udp, scenario]}
        rate: {type: number, description: Steps per second}
        record: {type: [string, "null"], description: The study database}
        udp_port: {type: [integer, "null"]}
        channel_port: {type: [integer, "null"]}
    State:
      type: object
      required: [phase, driver]
      properties:
        phase: {enum: [waiting, running, paused, ended]}
        ended: {type: [string, "null"], description: "stop, distance, duration, dead_end or interrupted"}
        drive: {type: integer, description: Rises whenever a drive is laid out; ids hold within one}
        participant: {type: integer, description: The number that picks the row of a design}
        participant_id: {type: string, description: "As it was given, such as P07, or else the number"}
        seed: {type: integer}
        run: {type: [integer, "null"], description: Its number in the study}
        record: {type: [string, "null"], description: "The study that holds the run, also after it has been moved"}
        recording_trouble: {type: [string, "null"], description: Why the run is not being written}
        time: {type: number}
        wall_time: {type: number, description: Of that step in s since 1970}
        step: {type: integer}
        hash: {type: string}
        visibility: {type: number}
        weather: {$ref: "#/components/schemas/Weather"}
        driver: {$ref: "#/components/schemas/Driver"}
        ahead: {$ref: "#/components/schemas/Ahead"}
        variables: {type: object, additionalProperties: {type: [number, "null"]}}
        message: {type: string, description: What the driver is shown}
        trial: {$ref: "#/components/schemas/Trial"}
        held: &held {type: boolean, description: The car is braked and stands until a page is turned}
    Trial:
      type: [object, "null"]
      description: The one under way; null between trials
      properties:
        trial: {type: integer, description: From 1; practice trials count by themselves}
        count: {type: [integer, "null"], description: "Of the design's trials, or the most of practice; null without a design"}
        kind: {enum: [main, catch, practice]}
        block: {type: [integer, "null"]}
        factors: {type: object, description: Levels by name, additionalProperties: {type: [number, string]}}
    Press:
      type: object
      required: [button]
      additionalProperties: false
      properties:
        button: {type: string}
        value: {type: number, description: "For `answer`: a choice's value, a ring's index from 0, or a digit"}
        stimulus: {type: integer, minimum: 0, description: "The page, question, array or digit that it is meant for, and no other"}
        drive: &drive {type: integer, description: The drive that it is meant for; 409 in any other}
        time: {type: number, minimum: 0, description: In the drive; it may lie ahead}
        ago: {type: number, minimum: 0, maximum: 60, description: How long before the request's arrival it was}
        clock:
          type: number
          description: When it was by the service's clock, in the last 60 s. Sent again with the same, it counts once.
    Onset:
      type: object
      required: [stimulus, device, latency]
      additionalProperties: false
      properties:
        stimulus: {type: integer, minimum: 1}
        device: {enum: [sound, screen, second]}
        latency: {type: number, minimum: 0, description: After the stimulus's `onset`}
        drive: *drive
    Presentation:
      type: object
      properties:
        drive: {type: integer}
        phase: {enum: [waiting, running, paused, ended]}
        time: {type: number, description: The drive's at `clock`}
        clock: {type: number, description: The service's as this was written}
        second_display_connected: {type: boolean}
        uses:
          type: object
          description: What the scenario may come to need
          properties:
            second_display: {type: boolean}
            search: {type: boolean}
            digits: {type: boolean}
            buttons: *texts
            pictures: {type: array, description: "Their keys, to load ahead", items: {type: string}}
        sounds: {type: array, description: The latest; some may have ended, items: {$ref: "#/components/schemas/Sound"}}
        displays: {type: array, items: {$ref: "#/components/schemas/Display"}}
        page: {$ref: "#/components/schemas/Page"}
        search: {$ref: "#/components/schemas/Search"}
        wants_digit: {type: boolean, description: An n-back awaits `answer` with a digit}
        digit_stimulus: {type: [integer, "null"], description: "The digit that it has said last, for that answer to name"}
        hides_road: {type: boolean}
        hides_second_display: {type: boolean}
        patch: {type: [boolean, "null"], description: Whether the photodiode's is lit; null where there is none}
        held: *held
        indicator: {enum: ["off", left, right, both], description: Of the driver's car}
        automation: {enum: ["off", cruise, centring, assisted, full, stopping], description: The mode of its automation}
    Sound:
      type: object
      properties:
        stimulus: &stimulus {type: integer, description: Counts from 1 in a drive}
        onset: &onset {type: number, description: Its time in the drive}
        cut_at: {type: [number, "null"], description: When an answer or a page's end cut it short}
        tone: {type: [number, "null"], description: Hz}
        file: {type: [string, "null"], description: "Its key, by which GET pictures gives its bytes too"}
        speech: {type: [string, "null"]}
        voice: {type: string}
        lasts: {type: [number, "null"], description: Null for all of a file or a text}
        volume: {type: number, description: Of full scale}
        direction: {type: [number, "null"], description: To the left of straight ahead}
    Display:
      type: object
      properties:
        stimulus: *stimulus
        onset: *onset
        place: {enum: [head_up, dashboard, second]}
        text: {type: string}
        icon: {enum: [none, dot, warning, left, right, straight, stop, hands, phone, check, cross]}
        colour: {enum: [white, red, amber, green, blue]}
        picture: &picture {type: [string, "null"], description: Its key}
    Page:
      type: [object, "null"]
      description: A page, a break, or one question of a scale
      properties:
        stimulus: *stimulus
        onset: *onset
        title: {type: string}
        text: {type: string}
        picture: *picture
        question:
          type: [object, "null"]
          properties:
            text: {type: string}
            low: {type: string, description: The words at the low end}
            high: {type: string}
            values: {type: array, description: Of the choices; `answer` takes one, items: {type: number}}
            labels: {type: array, description: "For each choice, or none", items: {type: string}}
            selected: {type: [integer, "null"], description: The index that `less` and `more` have come to}
            number: {type: integer, description: From 1}
            count: {type: integer}
        ready_at: {type: [number, "null"], description: The drive's time from which `next` turns it; null for never}
        counts_down: {type: boolean, description: It is a break and shows the time until then}
        covers_road: {type: boolean, description: Else the driver drives on}
        on_second_display: {type: boolean}
    Search:
      type: [object, "null"]
      description: Rings, of which one is larger. `answer` takes its index.
      properties:
        stimulus: *stimulus
        onset: *onset
        rings:
          type: array
          description: In a square, from (0, 0) at the top left to (1, 1)
          items: {type: object, properties: {x: {type: number}, y: {type: number}, radius: {type: number}}}
    Inputs:
      type: object
      additionalProperties: false
      properties:
        participant: {type: [integer, string], minimum: 0, description: A text's last run of digits is its number}
        attributes:
          type: object
          description: Kept with the run as texts, such as an age
          additionalProperties: {type: [string, number, boolean]}
        resume: {type: boolean, description: Go on with that participant's last run at its next trial}
        seed: {type: integer, minimum: 0}
        set:
          type: object
          description: Variables and factors by name; a word is a factor's level
          additionalProperties: {type: [number, boolean, string]}
    Edit:
      type: object
      minProperties: 1
      additionalProperties: false
      properties:
        scenario: {type: string, description: The whole next revision}
        change: {type: object, description: A merge patch (RFC 7396) on the scenario's keys}
        force:
          type: object
          description: By node.PORT, the alternative to take next; null lifts a force
          additionalProperties: {type: [string, "null"]}
        set: {type: object, description: Variables by name, additionalProperties: {type: [number, boolean]}}
        say: {type: string}
        mark: {type: string}
        pause: {type: boolean}
        personality:
          type: object
          description: How one vehicle in view drives; a trait that is left out gets its usual value
          required: [vehicle]
          properties:
            vehicle: {type: integer}
            speed: {type: number}
            distance: {type: number}
            willingness: {type: number}
            discipline: {type: number}
    Outcome:
      type: object
      properties:
        from_piece: {type: integer, description: The edit holds for pieces with this id or a higher one}
        fixed:
          type: array
          description: The pieces that were too near to change
          items: {type: object, properties: {piece: {type: integer}, node: {type: string}}}
        forced: {type: array, items: {$ref: "#/components/schemas/Choice"}}
        warnings: {type: array, items: {type: string}}
    Outlook:
      type: object
      properties:
        choices: {type: array, items: {$ref: "#/components/schemas/Choice"}}
        later:
          type: array
          description: The ports with alternatives that have no open choice laid yet
          items: {type: object, properties: {port: {type: string}, alternatives: {type: array, items: {type: string}}}}
        forces: {type: object, additionalProperties: {type: string}}
    Choice:
      type: object
      properties:
        piece: {type: integer}
        port: {type: string}
        to: {type: string}
        reason: {type: string}
        alternatives: {type: array, items: {type: string}}
        distance: {type: number, description: Along the road from the driver to the port}
        final_in: {type: [number, "null"], description: How much nearer the driver must come; null once it is final}
        forced: {type: boolean}
    Event:
      type: object
      description: As in an events file. The stream also has `start`, `end` and `notice`.
      required: [event]
      properties: {time: {type: number}, event: {type: string}}

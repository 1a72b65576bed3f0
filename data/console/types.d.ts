// The libraries, which the page loads as plain scripts, and what the HTTP API answers.
declare const d3: any;
declare const CodeMirror: any;

/** A scenario's keys and values. Every value is a text, a list or a map. */
type Tree = any;
/** The keys and indices that lead to a value. */
type Keys = (string | number)[];
type Point = [number, number];

interface Diagnostic {
    severity: "error" | "warning";
    line: number;
    column: number;
    message: string;
    keys: Keys;
}
interface Analysis {
    text: string;
    ok: boolean;
    tree: Tree | null;
    diagnostics: Diagnostic[];
    lines: { node: string; line: number }[];
    maps: { node: string; ports: string[] }[];
}
interface StoredFile {
    name: string;
    editable: boolean;
    version: string;
    text: string;
}
interface Schema {
    properties?: Record<string, Schema>;
    additionalProperties?: Schema | false;
    items?: Schema;
    anyOf?: Schema[];
    enum?: string[];
    "x-default"?: string;
    "x-formula"?: boolean;
}
interface Catalogue {
    cross_sections: string[];
    land_types: string[];
}
interface Outline {
    piece: number;
    node: string;
    fixed: boolean;
    ports: { name: string; x: number; y: number }[];
    roads: { width: number; points: Point[] }[];
}
interface Strip {
    type: string;
    width: number;
    forward: boolean;
}
interface Preview {
    node: string;
    length: number | null;
    profile: Point[];
    strips: Strip[];
    breaches: string[];
    outline: Outline;
}
interface GraphLayout {
    width: number;
    height: number;
    nodes: Point[];
    edges: { points: Point[]; label: Point | null }[];
}
interface Mover {
    x: number;
    y: number;
    heading: number;
    speed: number;
}
interface DriveState {
    phase: "waiting" | "running" | "paused" | "ended";
    ended: string | null;
    drive: number;
    participant: number;
    participant_id: string;
    run: number | null;
    record: string | null;
    recording_trouble: string | null;
    time: number;
    visibility: number;
    driver: Mover & { odometer: number; node: string; lane_offset: number };
    variables: Record<string, number | null>;
    trial: { trial: number; count: number | null; kind: string; factors: Record<string, string | number> } | null;
    held: boolean;
}
interface ShownDisplay {
    stimulus: number;
    onset: number;
    place: string;
    text: string;
    icon: string;
    colour: string;
    picture: string | null;
}
interface Question {
    text: string;
    low: string;
    high: string;
    values: number[];
    labels: string[];
    selected: number | null;
    number: number;
    count: number;
}
interface ShownPage {
    stimulus: number;
    onset: number;
    title: string;
    text: string;
    picture: string | null;
    question: Question | null;
    ready_at: number | null;
    counts_down: boolean;
    covers_road: boolean;
    on_second_display: boolean;
}
interface SearchArray {
    stimulus: number;
    onset: number;
    rings: { x: number; y: number; radius: number }[];
}
interface Presentation {
    drive: number;
    phase: DriveState["phase"];
    time: number;
    clock: number;
    second_display_connected: boolean;
    uses: { second_display: boolean; search: boolean; digits: boolean; buttons: string[]; pictures: string[] };
    displays: ShownDisplay[];
    page: ShownPage | null;
    search: SearchArray | null;
    wants_digit: boolean;
    digit_stimulus: number | null;
    hides_second_display: boolean;
}
interface Choice {
    piece: number;
    port: string;
    to: string;
    reason: string;
    alternatives: string[];
    distance: number;
    final_in: number | null;
    forced: boolean;
}
interface DriveEvent {
    event: string;
    time?: number;
    [key: string]: any;
}
interface Run {
    run: number;
    participant: number;
    participant_id: string | null;
    excluded: string | null;
    resumes: number | null;
    scenario: string;
    revision: number;
    driver: string;
    started: string;
    ended: string | null;
    seconds: number;
    distance: number;
}

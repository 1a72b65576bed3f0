// The fields that nodes and the scenario's defaults share.
import { namesAt } from "./tree.js";

/** @typedef {import("./fields.js").Fields} Fields */

/** @param {Fields} fields */
export function crossSectionNames(fields) {
    const lanes = new Map([
        ["RQ7.5", "narrow road"],
        ["RQ9.5", "country road"],
        ["RQ10.5", "main road"],
        ["RQ15.5", "2 + 1 lanes"],
        ["RQ20", "2 + 2 lanes"],
        ["RQ26", "narrow motorway"],
        ["RQ29.5", "motorway"],
        ["RQ35.5", "3 + 3 lanes"],
        ["street", "with pavements"],
        ["ramp", "one way"],
    ]);
    const builtIn = fields.catalogue.cross_sections.map((name) => [
        name,
        lanes.has(name) ? `${name}: ${lanes.get(name)}` : name,
    ]);
    return [...namesAt(fields.tree, ["cross_sections"]), ...builtIn];
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
export function roadFields(fields, keys) {
    return [
        fields.select("Cross section", [...keys, "cross_section"], crossSectionNames(fields), "default"),
        fields.text("Speed limit", [...keys, "speed_limit"], "such as 80 km/h"),
    ];
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
export function landscapeFields(fields, keys) {
    const types = [...namesAt(fields.tree, ["land_types"]), ...fields.catalogue.land_types];
    const land = [...keys, "landscape"];
    return [
        fields.select("Land", [...land, "type"], types, "default"),
        fields.select("Land on the left", [...land, "left", "type"], types, "the same"),
        fields.select("Land on the right", [...land, "right", "type"], types, "the same"),
        fields.interval("Height of hills", [...land, "altitude"]),
        fields.interval("Hills per km", [...land, "ripple"]),
        fields.interval("Above the road", [...land, "offset"]),
        fields.interval("Width", [...land, "width"]),
    ];
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
export function trafficFields(fields, keys) {
    return [
        fields.text("Vehicles per km", [...keys, "traffic", "density"], "of a lane, such as 10"),
        fields.text("Trucks", [...keys, "traffic", "trucks"]),
    ];
}

/**
 * @param {Fields} fields
 * @param {Keys} keys
 */
export function crowdFields(fields, keys) {
    return [
        fields.text("People per km", [...keys, "crowds", "pedestrians"], "of pavement, such as 30"),
        fields.text("Herds per km", [...keys, "crowds", "herds"], "of road, such as 1"),
        fields.text("Birds in view", [...keys, "crowds", "birds"], "such as 2000"),
    ];
}

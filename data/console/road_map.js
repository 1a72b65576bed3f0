// Roads from above, with north up.
import { length } from "./words.js";

export class RoadMap {
    /**
     * Clears the canvas.
     * @param {HTMLCanvasElement} canvas
     * @param {Point} centre m
     * @param {number} scale Pixels for a metre.
     */
    constructor(canvas, centre, scale) {
        this.width = canvas.clientWidth;
        this.height = canvas.clientHeight;
        canvas.width = this.width * devicePixelRatio;
        canvas.height = this.height * devicePixelRatio;
        this.centre = centre;
        this.scale = scale;
        this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
        this.pen.scale(devicePixelRatio, devicePixelRatio);
        this.pen.lineJoin = "round";
        this.pen.font = "12px system-ui, sans-serif";
        /** @type {{x: number, y: number, half: number}[]} */
        this.labels = [];
    }

    /**
     * @param {Point} point
     * @returns {Point}
     */
    onScreen([x, y]) {
        return [
            this.width / 2 + (x - this.centre[0]) * this.scale,
            this.height / 2 - (y - this.centre[1]) * this.scale,
        ];
    }

    /**
     * @param {Point} point
     * @param {number} radius Pixels.
     * @param {string} colour
     * @param {string} rim
     */
    disc(point, radius, colour, rim = "#fff") {
        const { pen } = this;
        pen.beginPath();
        pen.arc(...this.onScreen(point), radius, 0, 2 * Math.PI);
        Object.assign(pen, { fillStyle: colour, strokeStyle: rim, lineWidth: 1 });
        pen.fill();
        pen.stroke();
    }

    /** @param {Outline} piece */
    roads(piece) {
        const { pen } = this;
        pen.strokeStyle = piece.fixed ? "#3b4149" : "#8a6fc9";
        pen.setLineDash(piece.fixed || piece.roads.length > 2 ? [] : [7, 4]);
        for (const { width, points } of piece.roads) {
            pen.beginPath();
            pen.lineWidth = Math.max(3, width * this.scale);
            for (const point of points) pen.lineTo(...this.onScreen(point));
            pen.stroke();
        }
        pen.setLineDash([]);
    }

    /**
     * It stays on the canvas, and is left out where it would cover an earlier one.
     * @param {Point} point
     * @param {string} words
     * @param {string} colour
     */
    label(point, words, colour) {
        const { pen } = this;
        const half = pen.measureText(words).width / 2 + 3;
        const [across, down] = this.onScreen(point);
        const x = Math.min(Math.max(across, half), this.width - half);
        const y = Math.max(down - 9, 11);
        if (this.labels.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 13))
            return;
        this.labels.push({ x, y, half });
        Object.assign(pen, { fillStyle: colour, strokeStyle: "#fffd", lineWidth: 3, textAlign: "center" });
        pen.strokeText(words, x, y);
        pen.fillText(words, x, y);
    }

    /**
     * @param {Point} point
     * @param {string} sign
     */
    badge(point, sign) {
        const [x, y] = this.onScreen(point);
        this.disc(point, 9, "#1c5fa8");
        Object.assign(this.pen, { fillStyle: "#fff", textAlign: "center" }).fillText(sign, x, y + 4);
    }

    /** @param {Point} point */
    shows(point) {
        const [x, y] = this.onScreen(point);
        return x > 0 && x < this.width && y > 0 && y < this.height;
    }

    /** @param {Mover} car */
    driver({ x, y, heading }) {
        const { pen } = this;
        pen.save();
        pen.translate(...this.onScreen([x, y]));
        pen.rotate(-heading);
        const arrow = new Path2D("M11 0L-7 7L-3 0L-7 -7z");
        Object.assign(pen, { fillStyle: "#e8590c", strokeStyle: "#fff", lineWidth: 3 });
        pen.stroke(arrow);
        pen.fill(arrow);
        pen.restore();
    }

    scaleBar() {
        const { pen } = this;
        const metres = 10 ** Math.floor(Math.log10(this.width / 3 / this.scale));
        Object.assign(pen, { fillStyle: "#5a6672", textAlign: "left" });
        pen.fillRect(8, this.height - 9, metres * this.scale, 2);
        pen.fillText(length(metres), 12 + metres * this.scale, this.height - 4);
    }
}

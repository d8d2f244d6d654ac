const GRAVITY = 9.81;
/** About a link's centre of mass, which is at its middle. */
const INERTIA = 1 / 3;
const FRICTION = 0.025;

/**
 * The equations of motion of a planar chain of links of 1 kg and 1 m, hinged to a fixed point. A state is the joints'
 * angles, each relative to the link before and 0 when upright, and then their velocities. With φ the links' angles
 * from the vertical, and τ the joints' torques less friction:
 *
 *     Σⱼ aᵢⱼ [cos(φᵢ - φⱼ) φⱼ″ + sin(φᵢ - φⱼ) φⱼ′²] = g bᵢ sin φᵢ + τᵢ - τᵢ₊₁
 *
 * where bᵢ = ½ + the number of links beyond i, aᵢⱼ = b of the later link, and aᵢᵢ = bᵢ - ¼ + the inertia.
 *
 * @param torques - Read at every call.
 */
export function linkDynamics(torques: Float64Array): (state: Float64Array, rates: Float64Array) => void {
  const links = torques.length;
  const [sines, cosines, squaredSpeeds, forces] = [0, 1, 2, 3].map(() => new Float64Array(links));
  const masses = new Float64Array(links * links);
  return (state, rates) => {
    for (let i = 0, angle = 0, speed = 0; i < links; i++) {
      angle += state[i];
      speed += state[links + i];
      sines[i] = Math.sin(angle);
      cosines[i] = Math.cos(angle);
      squaredSpeeds[i] = speed * speed;
      const lever = links - i - 0.5;
      const torque = torques[i] - FRICTION * state[links + i];
      forces[i] = GRAVITY * lever * sines[i] + torque;
      if (i > 0) forces[i - 1] -= torque;
      masses[i * links + i] = lever - 0.25 + INERTIA;
      for (let j = 0; j < i; j++) {
        const across = lever * (sines[i] * cosines[j] - cosines[i] * sines[j]);
        masses[i * links + j] = lever * (cosines[i] * cosines[j] + sines[i] * sines[j]);
        forces[i] -= across * squaredSpeeds[j];
        forces[j] += across * squaredSpeeds[i];
      }
    }
    // Elimination on the lower triangle, from the tip inwards. A matrix library's allocations would cost more than
    // the rest of the step.
    for (let i = links - 1; i > 0; i--) {
      for (let j = 0; j < i; j++) {
        const share = masses[i * links + j] / masses[i * links + i];
        forces[j] -= share * forces[i];
        for (let k = 0; k <= j; k++) masses[j * links + k] -= share * masses[i * links + k];
      }
    }
    for (let i = 0; i < links; i++) {
      for (let j = 0; j < i; j++) forces[i] -= masses[i * links + j] * forces[j];
      forces[i] /= masses[i * links + i];
      rates[i] = state[links + i];
      rates[links + i] = i > 0 ? forces[i] - forces[i - 1] : forces[i];
    }
  };
}

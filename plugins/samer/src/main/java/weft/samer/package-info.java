/**
 * Mode {@code samer}: its settings, its two clocks and its reports. It does no I/O.
 *
 * <h2>The metric</h2>
 *
 * <p>A block is a channel on which two neighbours have a link.
 *
 * <ul>
 *   <li>Block throughput: Thr_b = min(T_f,i, T_f,j) × B_b × (1 − p_loss), divided by the cost
 *       factor.
 *   <li>Free time: T_f = 1 − busy share, at least 0.05.
 *   <li>Loss: p_loss = 1 − (1 − p_f)(1 − p_r).
 *   <li>Link throughput: Thr = Σ a_b × Thr_b, with a_b from {@code block-weights}, else 1.
 *   <li>Smoothed: SThr ← 0.4 × SThr + 0.6 × Thr.
 *   <li>Path spectrum availability: PSA = the least SThr on a path whose hops use different
 *       channels; the cost is 1 / PSA.
 * </ul>
 *
 * <p>A block with a primary user at either end counts nothing. Of links that overlap in frequency
 * or share a physical radio, only the best counts and is used.
 *
 * <p>Hops on one channel take air from each other: two hops of 24 Mbit/s carry 12. So a link and
 * the path after it are joined by adding their times per bit, as far as they share the air:
 *
 * <p>{@code 1 / PSA = 1 / narrower + s / wider}
 *
 * <p>Here s is the share of the link's channels that the next two hops use too. {@code shared-air =
 * off} sets s to 0, which is the paper's rule.
 *
 * <h2>Departures from the papers</h2>
 *
 * <ul>
 *   <li>Paper: Any neighbour with cost ≤ C is a candidate. Weft: It must also be earlier in the
 *       order. Reason: Two nodes under the bound can each be the other's best link.
 *   <li>Paper: The report smooths Thr with itself. Weft: The short paper's formula. Reason: A
 *       misprint.
 *   <li>Paper: The appendix relaxes {@code RT[n,h]}. Weft: {@code RT[m,h]}. Reason: A misprint.
 *   <li>Paper: Thr_b is divided by its maximum. Weft: Thr_b stays in bit/s. Reason: The division
 *       makes a 1 Mbit/s block equal a 54 Mbit/s one. With equal blocks both rank alike.
 *   <li>Paper: C is half the highest cost. Weft: A multiple of the node's own cost. Reason: One
 *       very poor path would admit every neighbour.
 *   <li>Paper: The best first link wins. Weft: The best PSA, then the best first link. Reason: A
 *       wide first link may lead to a full one.
 *   <li>Paper: A path is as wide as its narrowest link. Weft: Hops on one channel add their times.
 *       Reason: A longer path takes air from itself.
 *   <li>Paper: A choice for each packet. Weft: For each flow. Reason: The kernel forwards, and TCP
 *       suffers from reordering.
 *   <li>Paper: All load lowers SThr alike. Weft: The mesh's shape leaves out own load. Reason: A
 *       flow would drive its own path out of the mesh.
 * </ul>
 *
 * <h2>Checks</h2>
 *
 * <p>{@code LoopFreedomTest} follows every choice among the candidates on random networks like the
 * paper's. {@code SamerBenchmark} (JMH) times both computations.
 */
@NullMarked
package weft.samer;

import org.jspecify.annotations.NullMarked;

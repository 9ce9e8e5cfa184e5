/**
 * What Wi-Fi drivers know: channels, surveys, stations and radar. It only reads from the kernel.
 *
 * <h2>Drivers</h2>
 *
 * <p>Rates. A link's rate is the driver's transmit bitrate to that station, or its expected
 * throughput if it gives no bitrate. Stations are matched to neighbours through the kernel's ARP
 * table. When the driver drops a station, the link goes down at once.
 *
 * <p>Surveys. Busy time that is missing, implausible or stale is unknown, never 0% or 100%.
 *
 * <ul>
 *   <li>ath9k: resets its counters on a channel change. Weft starts afresh on the new channel.
 *   <li>ath10k, ath11k: clears counters on read, or a scan overwrites them. Weft tells totals from
 *       increments by the time that has passed.
 *   <li>ath10k, ath11k: a survey can block for 3 s. Weft asks on a thread of its own, and then
 *       rests nine times as long.
 *   <li>mt76: busy time can exceed active time; transmit time sticks. Weft discards that sample;
 *       never uses transmit time.
 *   <li>iwlwifi, some ath10k: no busy time. Weft leaves it unknown; use {@code pcap}.
 *   <li>brcmfmac: a survey takes the radio through every channel. Weft never asks, unless {@code
 *       survey = on}.
 *   <li>mac80211_hwsim: counts only during a scan. Weft uses the scan's figure until it is stale.
 * </ul>
 */
@NullMarked
package weft.nl80211;

import org.jspecify.annotations.NullMarked;

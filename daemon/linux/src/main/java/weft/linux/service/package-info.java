/**
 * What a daemon needs from its host besides forwarding: privileges, systemd, receive timestamps.
 */
@NullMarked
package weft.linux.service;

import org.jspecify.annotations.NullMarked;

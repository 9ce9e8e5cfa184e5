package weft.nl80211;

import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import weft.core.spectrum.SourcePlugin.Sink;
import weft.linux.libc.ErrnoException;
import weft.linux.libc.Poller;
import weft.linux.netlink.GenericFamily;
import weft.linux.netlink.Message;
import weft.linux.netlink.NetlinkSocket;

/**
 * Waits for the kernel's events, and for the answers of an {@link Inquirer} on another thread. This
 * thread asks no driver anything, so a survey that blocks never delays a radar.
 */
final class Listener {
  private static final int INTERRUPT_CHECK_MILLIS = 500;

  private Listener() {}

  static void run(Options options, Radios radios, Sink sink)
      throws IOException, InterruptedException {
    try (NetlinkSocket events = NetlinkSocket.open(NetlinkSocket.GENERIC);
        Poller poller = new Poller(1)) {
      GenericFamily family =
          GenericFamily.find(events, Nl80211Plugin.NAME)
              .orElseThrow(() -> new IOException("the kernel has no nl80211; load cfg80211"));
      if (!events.subscribe(family.groups().getOrDefault("mlme", 0))) {
        sink.warn("the kernel withholds Wi-Fi events, so radar goes unnoticed; allow netlink");
      }
      poller.watch(0, events.fd());
      BlockingQueue<Observation> answers = new LinkedBlockingQueue<>(256);
      Consumer<Observation> post =
          answer -> {
            if (answers.offer(answer)) {
              poller.wake();
            }
          };
      Inquirer inquirer = new Inquirer(options, family, sink, post);
      Thread thread = new Thread(inquirer, "nl80211-inquirer");
      thread.setDaemon(true);
      thread.start();
      try {
        while (!Thread.interrupted()) {
          poller.await(INTERRUPT_CHECK_MILLIS);
          if (!events.drain(event -> handle(event, radios, sink))) {
            sink.count("nl80211.events.lost");
          }
          for (Observation answer; (answer = answers.poll()) != null; ) {
            radios.observe(answer, sink, System.nanoTime());
          }
          inquirer.rethrow();
        }
        throw new InterruptedException();
      } finally {
        thread.interrupt();
      }
    } catch (ErrnoException refused) {
      throw new IOException(
          refused.getMessage() + "; if it lasts, set nl80211.enabled = off", refused);
    }
  }

  private static void handle(Message message, Radios radios, Sink sink) {
    Observation event =
        Wire.event(GenericFamily.command(message), GenericFamily.attributes(message));
    if (event != null) {
      radios.observe(event, sink, System.nanoTime());
    }
  }
}

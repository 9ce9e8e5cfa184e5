package weft.sdr;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import weft.sdr.feed.CommandFeed;
import weft.sdr.feed.Feed;
import weft.sdr.soapy.Receiver;

/** Where a sensor's sweeps come from. */
sealed interface Supply {
  Feed open(Duration timeout) throws IOException;

  /** Throws if the library or program behind it is missing. */
  default void checkInstalled() throws IOException {}

  /** What to do when nothing comes. */
  String cure();

  /** A regular file or a FIFO. */
  record FromFile(Path path) implements Supply {
    @Override
    public Feed open(Duration timeout) throws IOException {
      return Feed.open(path, timeout);
    }

    @Override
    public String cure() {
      return "check the tool that writes " + path;
    }
  }

  /** A tool that prints sweep CSV. */
  record FromCommand(List<String> words) implements Supply {
    @Override
    public Feed open(Duration timeout) throws IOException {
      return new CommandFeed(words.get(0), words, false);
    }

    @Override
    public void checkInstalled() throws IOException {
      CommandFeed.require(words.get(0));
    }

    @Override
    public String cure() {
      return "check that " + words.get(0) + " prints sweeps";
    }
  }

  /** A libSoapySDR device. */
  record FromDevice(Receiver receiver) implements Supply {
    @Override
    public Feed open(Duration timeout) throws IOException {
      return new CommandFeed("the receiver", receiver.command(), true);
    }

    @Override
    public void checkInstalled() throws IOException {
      receiver.checkLibrary();
    }

    @Override
    public String cure() {
      return "check the device with SoapySDRUtil --probe";
    }
  }
}

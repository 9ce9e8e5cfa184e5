package weft.core.auth;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import weft.core.config.AuthSettings;
import weft.core.net.Address;
import weft.core.net.Bytes;
import weft.core.wire.Signature;
import weft.core.wire.WireWriter;

/** HMAC-SHA256, cut to 128 bits, over a datagram's source, port and bytes. */
final class Keyring {
  private static final String ALGORITHM = "HmacSHA256";

  private final Map<Integer, Mac> keys = new TreeMap<>();

  Keyring(AuthSettings settings) {
    try {
      for (Map.Entry<Integer, Bytes> key : settings.keys().entrySet()) {
        Mac mac = Mac.getInstance(ALGORITHM);
        mac.init(new SecretKeySpec(key.getValue().toArray(), ALGORITHM));
        keys.put(key.getKey(), mac);
      }
    } catch (GeneralSecurityException missing) {
      throw new IllegalStateException("every Java runtime has " + ALGORITHM, missing);
    }
  }

  Set<Integer> ids() {
    return keys.keySet();
  }

  Bytes sign(int id, Address source, int port, Bytes signed) {
    Mac mac = Objects.requireNonNull(keys.get(id));
    mac.update(source.toBytes());
    mac.update(new WireWriter().u16(port).toBytes().toArray());
    return Bytes.wrap(mac.doFinal(signed.toArray())).slice(0, Signature.MAC_BYTES);
  }

  /** Whether any of the MACs is right. */
  boolean verifies(Address source, int port, Signature signature) {
    for (Map.Entry<Integer, Bytes> mac : signature.macs().entrySet()) {
      if (keys.containsKey(mac.getKey())
          && MessageDigest.isEqual(
              sign(mac.getKey(), source, port, signature.signed()).toArray(),
              mac.getValue().toArray())) {
        return true;
      }
    }
    return false;
  }
}

package weft.linux.nft;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import weft.linux.netlink.Request;

/**
 * Changes to one of the tables {@code weft} that the kernel makes all at once or not at all.
 * Numbers in nftables attributes are in network byte order.
 */
final class Transaction {
  static final String TABLE = "weft";
  static final int NFPROTO_INET = 1;
  static final int NFPROTO_NETDEV = 5;
  static final int NFT_MSG_GETTABLE = 1;
  static final int NFT_MSG_GETSETELEM = 13;
  static final int NFT_MSG_GETOBJ = 19;
  static final int NFTA_TABLE = 1;
  static final int NFTA_TABLE_FLAGS = 2;
  static final int NFT_TABLE_F_OWNER = 2;
  static final int NFTA_NAME = 2;
  static final int NFTA_SET_ELEM_LIST_ELEMENTS = 3;
  static final int NFTA_SET_ELEM_KEY = 1;
  static final int NFTA_LIST_ELEM = 1;
  static final int NFTA_DATA_VALUE = 1;
  static final int NFTA_OBJ_DATA = 4;
  static final int NFT_OBJECT_COUNTER = 1;

  /** A key type, which only {@code nft list} reads. */
  static final int TYPE_ETHERNET = 9;

  static final int TYPE_IFINDEX = 20;

  private static final int NFNL_SUBSYS_NFTABLES = 10;
  private static final int NFNL_MSG_BATCH_BEGIN = 16;
  private static final int NFNL_MSG_BATCH_END = 17;
  private static final int NFT_MSG_NEWTABLE = 0;
  private static final int NFT_MSG_DELTABLE = 2;
  private static final int NFT_MSG_NEWCHAIN = 3;
  private static final int NFT_MSG_DELCHAIN = 5;
  private static final int NFT_MSG_NEWRULE = 6;
  private static final int NFT_MSG_DELRULE = 8;
  private static final int NFT_MSG_NEWSET = 9;
  private static final int NFT_MSG_NEWSETELEM = 12;
  private static final int NFT_MSG_NEWOBJ = 18;
  private static final int NFT_MSG_DELOBJ = 20;
  private static final int NFTA_CHAIN_NAME = 3;
  private static final int NFTA_CHAIN_HOOK = 4;
  private static final int NFTA_CHAIN_TYPE = 7;
  private static final int NFTA_HOOK_HOOKNUM = 1;
  private static final int NFTA_HOOK_PRIORITY = 2;
  private static final int NFTA_HOOK_DEVS = 4;
  private static final int NFTA_DEVICE_NAME = 1;
  private static final int NFTA_RULE_EXPRESSIONS = 4;
  private static final int NFTA_SET_FLAGS = 3;
  private static final int NFTA_SET_KEY_TYPE = 4;
  private static final int NFTA_SET_KEY_LEN = 5;
  private static final int NFTA_SET_DESC = 9;
  private static final int NFTA_SET_ID = 10;
  private static final int NFTA_SET_TIMEOUT = 11;
  private static final int NFTA_SET_USERDATA = 13;
  private static final int NFTA_SET_DESC_SIZE = 1;
  private static final int NFTA_SET_ELEM_LIST_SET_ID = 4;
  private static final int NFTA_SET_ELEM_FLAGS = 3;
  private static final int NFTA_OBJ_TYPE = 3;
  private static final int NFT_SET_ANONYMOUS_CONSTANT = 3;
  private static final int NFT_SET_INTERVAL = 4;
  private static final int NFT_SET_TIMEOUT_EVAL = 0x30;
  private static final int ELEMENTS_PER_MESSAGE = 1000;

  /** The kernel numbers a set of this name, and removes it with the rule that uses it. */
  static final String ANONYMOUS = "__set%d";

  /** A key, or in a set of intervals the first key after one. */
  @SuppressWarnings("ArrayRecordComponent")
  record Element(byte[] key, boolean end) {}

  private final List<Request> requests = new ArrayList<>();
  private final int family;
  private int sets;

  Transaction() {
    this(NFPROTO_INET);
  }

  Transaction(int family) {
    this.family = family;
  }

  /** A message about Weft's table; the table is the first attribute of every kind of message. */
  static Request message(int type, int flags) {
    return message(NFPROTO_INET, type, flags);
  }

  static Request message(int family, int type, int flags) {
    Request request = new Request(NFNL_SUBSYS_NFTABLES << 8 | type, flags);
    return request.put8(family).put8(0).put16(0).string(NFTA_TABLE, TABLE);
  }

  /** The key type of addresses. */
  static int addressType(boolean v6) {
    return v6 ? 8 : 7;
  }

  boolean isEmpty() {
    return requests.isEmpty();
  }

  List<Request> requests() {
    List<Request> all = new ArrayList<>(List.of(bracket(NFNL_MSG_BATCH_BEGIN)));
    all.addAll(requests);
    all.add(bracket(NFNL_MSG_BATCH_END));
    return all;
  }

  /** An owned table dies with its socket, and nobody else can change or flush it. */
  Transaction addTable(boolean owned) {
    add(NFT_MSG_NEWTABLE, Request.CREATE).be32(NFTA_TABLE_FLAGS, owned ? NFT_TABLE_F_OWNER : 0);
    return this;
  }

  /** Removes the table, if there is one. */
  Transaction removeTable() {
    add(NFT_MSG_NEWTABLE, Request.CREATE);
    add(NFT_MSG_DELTABLE, 0);
    return this;
  }

  /** Only a chain of the family netdev has devices. */
  void addChain(Chain chain, String... devices) {
    Request request = add(NFT_MSG_NEWCHAIN, Request.CREATE).string(NFTA_CHAIN_NAME, chain.label());
    request.string(NFTA_CHAIN_TYPE, chain.type);
    request.nested(
        NFTA_CHAIN_HOOK,
        () -> {
          request.be32(NFTA_HOOK_HOOKNUM, chain.hook).be32(NFTA_HOOK_PRIORITY, chain.priority);
          if (devices.length > 0) {
            request.nested(
                NFTA_HOOK_DEVS,
                () -> List.of(devices).forEach(name -> request.string(NFTA_DEVICE_NAME, name)));
          }
        });
  }

  void flushChain(Chain chain) {
    add(NFT_MSG_DELRULE, 0).string(NFTA_NAME, chain.label());
  }

  void removeChain(Chain chain) {
    add(NFT_MSG_DELCHAIN, 0).string(NFTA_CHAIN_NAME, chain.label());
  }

  void addRule(Chain chain, Statements rule) {
    Request request = add(NFT_MSG_NEWRULE, Request.CREATE | Request.APPEND);
    request.string(NFTA_NAME, chain.label());
    request.nested(NFTA_RULE_EXPRESSIONS, () -> rule.writeTo(request));
  }

  /** A set that packets fill; one that exists keeps its elements. */
  void addDynamicSet(String name, int keyType, int keyBytes, int size, long timeoutMillis) {
    Request request = set(name, NFT_SET_TIMEOUT_EVAL, keyType, keyBytes);
    request.be64(NFTA_SET_TIMEOUT, timeoutMillis);
    request.nested(NFTA_SET_DESC, () -> request.be32(NFTA_SET_DESC_SIZE, size));
  }

  /** Returns the id by which one later rule of this transaction can use the set. */
  int addConstantSet(int keyType, int keyBytes, boolean intervals, List<Element> elements) {
    int flags = NFT_SET_ANONYMOUS_CONSTANT | (intervals ? NFT_SET_INTERVAL : 0);
    Request set = set(ANONYMOUS, flags, keyType, keyBytes);
    set.nested(NFTA_SET_DESC, () -> set.be32(NFTA_SET_DESC_SIZE, elements.size()));
    if (keyType == TYPE_IFINDEX) {
      // Tells nft that the keys are in the host's byte order.
      ByteBuffer note = ByteBuffer.allocate(6).order(ByteOrder.nativeOrder());
      set.bytes(NFTA_SET_USERDATA, note.put((byte) 0).put((byte) 4).putInt(1).array());
    }
    for (int from = 0; from < elements.size(); from += ELEMENTS_PER_MESSAGE) {
      List<Element> part =
          elements.subList(from, Math.min(elements.size(), from + ELEMENTS_PER_MESSAGE));
      Request request = add(NFT_MSG_NEWSETELEM, Request.CREATE).string(NFTA_NAME, ANONYMOUS);
      request.be32(NFTA_SET_ELEM_LIST_SET_ID, sets);
      request.nested(
          NFTA_SET_ELEM_LIST_ELEMENTS, () -> part.forEach(element -> write(request, element)));
    }
    return sets;
  }

  /** A counter that exists keeps its count. */
  void addCounter(String name) {
    counter(NFT_MSG_NEWOBJ, Request.CREATE, name).nested(NFTA_OBJ_DATA, () -> {});
  }

  void removeCounter(String name) {
    counter(NFT_MSG_DELOBJ, 0, name);
  }

  private Request counter(int type, int flags, String name) {
    return add(type, flags).string(NFTA_NAME, name).be32(NFTA_OBJ_TYPE, NFT_OBJECT_COUNTER);
  }

  private Request set(String name, int flags, int keyType, int keyBytes) {
    Request request = add(NFT_MSG_NEWSET, Request.CREATE).string(NFTA_NAME, name);
    request.be32(NFTA_SET_FLAGS, flags).be32(NFTA_SET_KEY_TYPE, keyType);
    return request.be32(NFTA_SET_KEY_LEN, keyBytes).be32(NFTA_SET_ID, ++sets);
  }

  private static void write(Request request, Element element) {
    request.nested(
        NFTA_LIST_ELEM,
        () -> {
          request.nested(NFTA_SET_ELEM_KEY, () -> request.bytes(NFTA_DATA_VALUE, element.key));
          if (element.end) {
            request.be32(NFTA_SET_ELEM_FLAGS, 1);
          }
        });
  }

  private Request add(int type, int flags) {
    Request request = message(family, type, flags);
    requests.add(request);
    return request;
  }

  private static Request bracket(int type) {
    return new Request(type, 0).put8(0).put8(0).put8(0).put8(NFNL_SUBSYS_NFTABLES);
  }
}

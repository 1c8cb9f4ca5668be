package space2time.synthesis.deepreach;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Reads Python's binary pickles, protocols 2 to 5, as plain data. Where Python would import a name
 * or call it, this only notes the name and the arguments. A value is a {@code String}, a {@code
 * Long}, a {@link Node}, or {@link #IGNORED}.
 */
final class Pickle {
  /** Stands for what a checkpoint's reader has no use for: None, booleans, floats and bytes. */
  private static final Object IGNORED = new Object();

  private static final int MAX_OPCODES = 2_000_000;

  /** A tuple, list, set, dict, imported name or call. Equal only to itself: it may hold a cycle. */
  static final class Node {
    /** What is imported or called, as module.name; empty for a container. */
    final String name;

    /** A sequence's elements, or a call's arguments. */
    final List<Object> items;

    /** A mapping's entries that have a string as their key. */
    final Map<String, Object> entries = new LinkedHashMap<>();

    private Node(String name, List<Object> items) {
      this.name = name;
      this.items = items;
    }

    /** The item at an index, which must be there and of this type. */
    <T> T item(int index, Class<T> type) {
      return as(index < items.size() ? items.get(index) : IGNORED, type);
    }
  }

  private final ByteBuffer in;
  private final Consumer<Node> references;
  private final Map<Long, Object> memo = new HashMap<>();
  private final Deque<List<Object>> marked = new ArrayDeque<>();
  private List<Object> stack = new ArrayList<>();

  private Pickle(ByteBuffer in, Consumer<Node> references) {
    this.references = references;
    this.in = in.order(ByteOrder.LITTLE_ENDIAN);
  }

  /**
   * Reads one pickle, and leaves the buffer after it.
   *
   * @throws IllegalArgumentException with the place and cause of any damage
   */
  static Object read(ByteBuffer in) {
    return read(in, id -> {});
  }

  /** Also reports each id of data outside the pickle. Such an id stands where the data would. */
  static Object read(ByteBuffer in, Consumer<Node> references) {
    Pickle pickle = new Pickle(in, references);
    try {
      for (int count = 0; count < MAX_OPCODES; count++) {
        int opcode = in.get() & 0xFF;
        if (opcode == '.') {
          return pickle.pop();
        }
        pickle.apply(opcode);
      }
      throw new IllegalArgumentException("it has more than " + MAX_OPCODES + " instructions");
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("its pickle is cut off", e);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "its pickle is unreadable before byte " + in.position() + ": " + e.getMessage(), e);
    }
  }

  /** Casts a value, or says that the file is not laid out as expected. */
  static <T> T as(Object value, Class<T> type) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException("a value is missing or of the wrong type");
    }
    return type.cast(value);
  }

  /** The opcodes have the names that Python's pickletools gives them. */
  private void apply(int opcode) {
    switch (opcode) {
      case 0x80 -> in.get(); // PROTO
      case 0x95 -> in.getLong(); // FRAME
      case 'N', 0x88, 0x89 -> stack.add(IGNORED); // NONE, NEWTRUE, NEWFALSE
      case 'G' -> ignore(Double.BYTES); // BINFLOAT
      case 'C' -> ignore(unsigned(1)); // SHORT_BINBYTES
      case 'B' -> ignore(unsigned(4)); // BINBYTES
      case 0x8E, 0x96 -> ignore(unsigned(8)); // BINBYTES8, BYTEARRAY8
      case 'K' -> stack.add(unsigned(1)); // BININT1
      case 'M' -> stack.add(unsigned(2)); // BININT2
      case 'J' -> stack.add((long) in.getInt()); // BININT
      case 0x8A -> ignore(unsigned(1)); // LONG1, beyond 32 bits and so no size that fits
      case 'U', 0x8C -> stack.add(text(unsigned(1))); // SHORT_BINSTRING, SHORT_BINUNICODE
      case 'T', 'X' -> stack.add(text(unsigned(4))); // BINSTRING, BINUNICODE
      case ')', ']', '}', 0x8F -> push("", new ArrayList<>()); // EMPTY_TUPLE, LIST, DICT, SET
      case 0x85, 0x86, 0x87 -> push("", pop(opcode - 0x84)); // TUPLE1, TUPLE2, TUPLE3
      case 't', 0x91 -> push("", popToMark()); // TUPLE, FROZENSET
      case 'a' -> append(pop(1)); // APPEND
      case 'e', 0x90 -> append(popToMark()); // APPENDS, ADDITEMS
      case 's' -> setEntries(pop(2)); // SETITEM
      case 'u' -> setEntries(popToMark()); // SETITEMS
      case 'q' -> memo.put(unsigned(1), top()); // BINPUT
      case 'r' -> memo.put(unsigned(4), top()); // LONG_BINPUT
      case 0x94 -> memo.put((long) memo.size(), top()); // MEMOIZE
      case 'h' -> stack.add(memo.getOrDefault(unsigned(1), IGNORED)); // BINGET
      case 'j' -> stack.add(memo.getOrDefault(unsigned(4), IGNORED)); // LONG_BINGET
      case '(' -> mark(); // MARK
      case '0', 'b' -> pop(); // POP, and BUILD, whose attributes are not needed
      case '1' -> popToMark(); // POP_MARK
      case 'c' -> noteImport(List.of(line(), line())); // GLOBAL
      case 0x93 -> noteImport(pop(2)); // STACK_GLOBAL
      case 'R', 0x81 -> noteCall(pop(2)); // REDUCE, NEWOBJ
      case 0x92 -> noteCall(pop(3)); // NEWOBJ_EX
      case 'Q' -> references.accept(as(top(), Node.class)); // BINPERSID
      default -> throw new IllegalArgumentException("unknown opcode " + opcode);
    }
  }

  private void noteImport(List<Object> moduleAndName) {
    String module = as(moduleAndName.get(0), String.class);
    String name = as(moduleAndName.get(1), String.class);
    if (module.length() + name.length() > 200) {
      throw new IllegalArgumentException("an imported name is too long");
    }
    push(module + "." + name, new ArrayList<>());
  }

  private void noteCall(List<Object> operands) {
    push(as(operands.get(0), Node.class).name, as(operands.get(1), Node.class).items);
  }

  private void append(List<Object> items) {
    as(top(), Node.class).items.addAll(items);
  }

  private void setEntries(List<Object> keysAndValues) {
    Node mapping = as(top(), Node.class);
    for (int i = 0; i + 1 < keysAndValues.size(); i += 2) {
      if (keysAndValues.get(i) instanceof String key) {
        mapping.entries.put(key, keysAndValues.get(i + 1));
      }
    }
  }

  private void push(String name, List<Object> items) {
    stack.add(new Node(name, items));
  }

  private Object top() {
    Object top = pop();
    stack.add(top);
    return top;
  }

  private Object pop() {
    return pop(1).get(0);
  }

  private List<Object> pop(int count) {
    if (stack.size() < count) {
      throw new IllegalArgumentException("an instruction lacks its operands");
    }
    List<Object> last = stack.subList(stack.size() - count, stack.size());
    List<Object> popped = new ArrayList<>(last);
    last.clear();
    return popped;
  }

  private void mark() {
    marked.push(stack);
    stack = new ArrayList<>();
  }

  private List<Object> popToMark() {
    if (marked.isEmpty()) {
      throw new IllegalArgumentException("an instruction lacks its mark");
    }
    List<Object> items = stack;
    stack = marked.pop();
    return items;
  }

  private long unsigned(int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (in.get() & 0xFFL) << (8 * i);
    }
    return value;
  }

  private void ignore(long bytes) {
    in.position(in.position() + available(bytes));
    stack.add(IGNORED);
  }

  private String text(long length) {
    byte[] bytes = new byte[available(length)];
    in.get(bytes);
    return new String(bytes, UTF_8);
  }

  private String line() {
    StringBuilder line = new StringBuilder();
    for (byte next = in.get(); next != '\n'; next = in.get()) {
      line.append((char) (next & 0xFF));
    }
    return line.toString();
  }

  private int available(long bytes) {
    if (bytes < 0 || bytes > in.remaining()) {
      throw new BufferUnderflowException();
    }
    return (int) bytes;
  }
}

package space2time.drivers.mocap;

import java.util.List;
import java.util.Map;

/** Encodes one version's messages, with something in every section that the version has. */
record NatNetPackets(int major, int minor) {
  static final long TICKS_PER_SECOND = 10_000_000;
  static final long PROCESSING_NS = 5_000_000;

  static NatNetPackets of(String version) {
    String[] parts = version.split("\\.", -1);
    return new NatNetPackets(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
  }

  static byte[] message(int id, Bytes payload) {
    return Bytes.little().u16(id).u16(payload.size()).raw(payload.array()).array();
  }

  byte[] serverInfo(int dataPort, boolean multicast) {
    Bytes out = Bytes.little().string("Motive").filler(249);
    out.raw(new byte[] {9, 9, 0, 0, (byte) major, (byte) minor, 0, 0});
    if (from(3, 0)) {
      out.i64(TICKS_PER_SECOND).u16(dataPort);
      out.raw(new byte[] {(byte) (multicast ? 1 : 0), (byte) 239, (byte) 255, 77, 1});
    }
    return message(1, out);
  }

  byte[] frame(int number, long exposureNs, int flags, List<Heard.Body> bodies) {
    Bytes out = Bytes.little().i32(number);
    section(out, 1, Bytes.little().string("all").i32(2).filler(24));
    section(out, 1, Bytes.little().filler(12));
    Bytes items = Bytes.little();
    bodies.forEach(body -> body(items, body));
    section(out, bodies.size(), items);
    Heard.Body bone = new Heard.Body(99, true, 9, 9, 9, 0, 0, 0, 1);
    section(out, 1, body(Bytes.little().i32(5, 1), bone));
    if (from(4, 1)) {
      section(out, 1, body(Bytes.little().i32(6, 1), bone).i32(1).filler(26));
    }
    section(out, 2, Bytes.little().filler(2 * (20 + (from(2, 6) ? 2 : 0) + (from(3, 0) ? 4 : 0))));
    int analog = (from(2, 9) ? 1 : 0) + (from(2, 11) ? 1 : 0) + (from(4, 5) ? 2 : 0);
    for (int i = 0; i < analog; i++) {
      section(out, 1, Bytes.little().i32(3, 2).i32(1).filler(4).i32(2).filler(8));
    }
    out.filler(from(3, 0) ? 8 : 12);
    if (from(2, 7)) {
      out.f64(exposureNs / 1e9);
    } else if (from(2, 6)) {
      out.f32(exposureNs / 1e9);
    }
    if (from(3, 0)) {
      long transmit = (exposureNs + PROCESSING_NS) / 100;
      out.i64(exposureNs / 100, transmit - 8000, transmit);
    }
    out.filler(from(4, 1) ? 8 : 0);
    return message(7, (from(2, 6) ? out.u16(flags) : out).i32(0));
  }

  /** The bodies come last, so that every other kind of definition must be stepped over. */
  byte[] models(Map<Integer, String> names) {
    Bytes out = Bytes.little().i32(names.size() + (from(3, 0) ? 5 : 2) + (from(4, 1) ? 1 : 0));
    model(out, 0, Bytes.little().string("all").i32(2).string("a").string("b"));
    model(out, 2, bodyModel(Bytes.little().string("person").i32(5, 1), 99, "hip"));
    if (from(3, 0)) {
      model(out, 3, Bytes.little().i32(1).string("serial").filler(652).i32(1).string("Fx"));
      model(out, 4, Bytes.little().i32(1).string("daq").string("serial").i32(0, 0, 1).string("V"));
      model(out, 5, Bytes.little().string("Prime").filler(28));
    }
    if (from(4, 1)) {
      model(out, 6, Bytes.little().filler(33));
    }
    names.forEach((id, name) -> model(out, 1, bodyModel(Bytes.little(), id, name)));
    return message(5, out);
  }

  boolean from(int sinceMajor, int sinceMinor) {
    return major * 100 + minor >= sinceMajor * 100 + sinceMinor;
  }

  private Bytes body(Bytes out, Heard.Body body) {
    out.i32(body.id()).f32(body.pose());
    if (!from(3, 0)) {
      out.i32(3).filler(60);
    }
    out.f32(0.0002);
    return from(2, 6) ? out.u16(body.tracked() ? 1 : 0) : out;
  }

  private Bytes bodyModel(Bytes out, int id, String name) {
    out.string(name).i32(id, -1).filler(from(4, 2) ? 28 : 12);
    if (from(3, 0)) {
      out.i32(2).filler(32);
    }
    return from(4, 0) ? out.string("Marker1").string("Marker2") : out;
  }

  private void model(Bytes out, int type, Bytes definition) {
    section(out, type, definition);
  }

  /** A count or a type, from 4.1 the size, and the items. */
  private void section(Bytes out, int head, Bytes items) {
    out.i32(head);
    if (from(4, 1)) {
      out.i32(items.size());
    }
    out.raw(items.array());
  }
}

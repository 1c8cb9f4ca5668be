package space2time.drivers.mocap;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Decodes QTM's rigid bodies. They have no ids, so each is known by its place, counted from 1.
 *
 * <pre>
 * data:      i64 microseconds | u32 frame | u32 count | components
 * component: u32 size, with this header | u32 type | content
 * 6D:        i32 count | i16[2] | count x (f32[3] millimetres | f32[9] rotation, by columns)
 * </pre>
 */
final class QualisysBodies {
  private static final int SIX_D = 5;
  private static final int BODY_BYTES = 48;
  private static final int SIX_D_HEADER_BYTES = 16;

  private QualisysBodies() {}

  /** Fills the frame, and returns whether the packet was sound. */
  static boolean decodeFrame(Cursor in, MocapFrame frame) {
    long stampNs = in.i64() * 1000;
    frame.begin(Integer.toUnsignedLong(in.i32()), true);
    frame.stamp(stampNs, stampNs);
    for (int components = in.count(8); components > 0; components--) {
      int size = in.i32();
      if (in.i32() == SIX_D) {
        int bodies = in.count(BODY_BYTES);
        in.skip(4);
        in.require(
            bodies <= MocapFrame.MAX_BODIES && size == SIX_D_HEADER_BYTES + bodies * BODY_BYTES);
        frame.bodies = in.isGood() ? bodies : 0;
        for (int body = 0; body < frame.bodies; body++) {
          readBody(in, frame, body);
        }
      } else {
        in.skip(size - 8L);
      }
    }
    return in.isGood();
  }

  /** The names in the answer to {@code GetParameters 6D}, or null if it is malformed. */
  static @Nullable Map<Integer, String> names(String xml) {
    if (xml.contains("<!DOCTYPE")) {
      // QTM sends none, and the parser throws unchecked exceptions as it skips a damaged one.
      return null;
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    Map<Integer, String> names = new HashMap<>();
    Deque<String> open = new ArrayDeque<>();
    int bodies = 0;
    try {
      XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(xml.strip()));
      while (reader.hasNext()) {
        int event = reader.next();
        if (event == XMLStreamConstants.END_ELEMENT) {
          open.pop();
        } else if (event == XMLStreamConstants.START_ELEMENT) {
          String element = reader.getLocalName();
          if (element.equals("Name") && "Body".equals(open.peek()) && open.size() == 3) {
            names.put(bodies, reader.getElementText());
          } else {
            bodies += element.equals("Body") && open.size() == 2 ? 1 : 0;
            open.push(element);
          }
        }
      }
    } catch (XMLStreamException e) {
      return null;
    }
    return Map.copyOf(names);
  }

  private static void readBody(Cursor in, MocapFrame frame, int body) {
    double[] pose = frame.poses;
    int at = body * MocapFrame.POSE_SIZE;
    for (int axis = 0; axis < 3; axis++) {
      pose[at + axis] = in.f32() / 1000;
    }
    readRotation(in, pose, at + 3);
    frame.ids[body] = body + 1;
    frame.tracked[body] = Double.isFinite(pose[at] + pose[at + 1] + pose[at + 2] + pose[at + 6]);
  }

  /**
   * Divides by the quaternion's largest component, which keeps its precision near half turns. What
   * is no rotation comes out without unit length.
   */
  private static void readRotation(Cursor in, double[] into, int at) {
    double xx = in.f32();
    double yx = in.f32();
    double zx = in.f32();
    double xy = in.f32();
    double yy = in.f32();
    double zy = in.f32();
    double xz = in.f32();
    double yz = in.f32();
    double zz = in.f32();
    double trace = xx + yy + zz;
    if (trace >= Math.max(xx, Math.max(yy, zz))) {
      store(into, at, zy - yz, xz - zx, yx - xy, 1 + trace, 3);
    } else if (xx >= Math.max(yy, zz)) {
      store(into, at, 1 + 2 * xx - trace, xy + yx, xz + zx, zy - yz, 0);
    } else if (yy >= zz) {
      store(into, at, xy + yx, 1 + 2 * yy - trace, yz + zy, xz - zx, 1);
    } else {
      store(into, at, xz + zx, yz + zy, 1 + 2 * zz - trace, yx - xy, 2);
    }
  }

  /** Takes the quaternion times four times its largest component. */
  private static void store(
      double[] into, int at, double x, double y, double z, double w, int largest) {
    into[at] = x;
    into[at + 1] = y;
    into[at + 2] = z;
    into[at + 3] = w;
    double divisor = 2 * Math.sqrt(into[at + largest]);
    for (int i = 0; i < 4; i++) {
      into[at + i] /= divisor;
    }
  }
}

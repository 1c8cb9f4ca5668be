package space2time.daemon.view;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The three.js library as one classic script that defines {@code THREE}. It is published as ES
 * modules, which import each other by address, and a page that is one file has no addresses. So
 * each module gets a scope of its own, and its imports and exports go through that object.
 */
final class ThreeJs {
  private static final String HOME = "/META-INF/resources/webjars/three/0.181.1/";

  /** Each after those that it imports. The daemon's pom.xml packages these and no others. */
  private static final List<String> MODULES =
      List.of(
          "build/three.core.min.js",
          "build/three.module.min.js",
          "examples/jsm/controls/OrbitControls.js",
          "examples/jsm/lines/LineSegmentsGeometry.js",
          "examples/jsm/lines/LineMaterial.js",
          "examples/jsm/lines/LineSegments2.js");

  private static final Pattern LINK =
      Pattern.compile("\\b(import|export) ?\\{([^}]*)} ?(from ?['\"][^'\"]*['\"])?;");

  private ThreeJs() {}

  static String script() {
    return MODULES.stream()
        .map(
            file ->
                "(() => {\n"
                    + LINK.matcher(Page.resource(HOME + file)).replaceAll(ThreeJs::link)
                    + "\n})();\n")
        .collect(
            Collectors.joining(
                "",
                "'use strict';\n/* " + Page.resource(HOME + "LICENSE") + "*/\nconst THREE = {};\n",
                ""));
  }

  private static String link(MatchResult statement) {
    String names = statement.group(2);
    if (statement.group(1).equals("import")) {
      return Matcher.quoteReplacement("const {" + names.replace(" as ", ":") + "} = THREE;");
    }
    boolean passedOn = statement.group(3) != null;
    return passedOn
        ? ""
        : Matcher.quoteReplacement(
            "Object.assign(THREE, {" + names.replaceAll("([\\w$]+) as ([\\w$]+)", "$2:$1") + "});");
  }
}

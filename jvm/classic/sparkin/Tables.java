package sparkin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.TableIdentifier;
import org.apache.spark.sql.catalyst.catalog.CatalogTable;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalog;
import org.apache.spark.sql.catalyst.catalog.SessionCatalog;
import scala.Option;

/** Puts the scenario's tables into a context's catalog, and notes what the job has made, changed or dropped there. */
final class Tables {
  private final Job job;
  private final ObjectNode changes = Line.JSON.createObjectNode();
  /** By each name, what its table or view was when the scenario last had its rows. */
  private final Map<List<Object>, Object> known = new HashMap<List<Object>, Object>();
  private ExternalCatalog earlier;

  Tables(Job job) {
    this.job = job;
  }

  void give(SparkSession session) throws Throwable {
    boolean isFirst = earlier == null;
    if (!isFirst) copy(earlier, session.sharedState().externalCatalog());
    if (isFirst) for (JsonNode statement : job.request.get("tableStatements")) session.sql(statement.asText());
    for (JsonNode statement : job.request.get("sessionStatements")) session.sql(statement.asText());
    known.keySet().retainAll(tablesIn(session).keySet());
    known.putAll(tablesIn(session));
    known.putAll(viewsIn(session));
  }

  /** A metastore would outlast the context. */
  private static void copy(ExternalCatalog from, ExternalCatalog to) throws Throwable {
    for (Object name : Reflect.listOf(from.listDatabases())) {
      String schema = (String) name;
      to.createDatabase(from.getDatabase(schema), true);
      for (Object table : Reflect.listOf(from.listTables(schema))) {
        to.createTable(from.getTable(schema, (String) table), true);
        Object partitions = from.listPartitions(schema, (String) table, Option.empty());
        Reflect.call(to, "createPartitions", schema, table, partitions, Boolean.TRUE);
      }
    }
  }

  void takeBack(SparkSession session) throws Throwable {
    earlier = session.sharedState().externalCatalog();
    job.outcome.set("changes", changes);
    Map<List<Object>, Object> now = tablesIn(session), views = viewsIn(session);
    now.putAll(views);
    for (List<Object> key : known.keySet()) if (!now.containsKey(key)) change(key);
    // A view must be read while it is there, and a table once no view hides it.
    for (List<Object> key : views.keySet()) {
      if (views.get(key) != known.get(key)) takeView(session, key);
    }
    for (List<Object> key : now.keySet()) {
      if (!views.containsKey(key) && !now.get(key).equals(known.get(key))) takeTable(session, key);
    }
  }

  private ObjectNode change(List<Object> key) {
    ObjectNode change = changes.putObject(key.toString()).put("isTemporary", "view".equals(key.get(0)));
    change.set("parts", Line.JSON.valueToTree(job.names.asWritten((String) key.get(1), (String) key.get(2))));
    return change;
  }

  /** A view that nothing reads is never evaluated, as under spark-submit. */
  private void takeView(SparkSession session, List<Object> key) {
    ObjectNode question = Line.message("wanted").put("name", (String) key.get(2));
    if (!job.ask(question).asBoolean()) return;
    String name = ("default".equals(key.get(1)) ? "" : key.get(1) + ".") + quoted(key.get(2));
    ObjectNode change = change(key);
    try {
      change.set("rows", Rows.write(session.table(name), job));
    } catch (Throwable error) {
      change.put("failure", Failures.headline(error));
    }
  }

  private void takeTable(SparkSession session, List<Object> key) throws Throwable {
    CatalogTable table = earlier.getTable((String) key.get(1), (String) key.get(2));
    String name = quoted(key.get(1)) + "." + quoted(key.get(2));
    ObjectNode change = change(key).put("format", table.provider().isDefined() ? (String) table.provider().get() : "view");
    change.put("isReplaced", !String.valueOf(known.get(key)).startsWith(identityOf(table)));
    if (table.tableType().name().equals("EXTERNAL")) change.put("location", new org.apache.hadoop.fs.Path(table.location()).toString());
    List<Object> partitions = Reflect.listOf(table.partitionColumnNames());
    if (change.get("format").asText().equalsIgnoreCase("delta")) {
      partitions = new ArrayList<Object>(((org.apache.spark.sql.Row) session.sql("DESCRIBE DETAIL " + name).select("partitionColumns").head()).getList(0));
    }
    change.set("partitionedBy", Line.JSON.valueToTree(partitions));
    session.catalog().refreshTable(name);
    change.set("rows", Rows.write(session.table(name), job));
  }

  private Map<List<Object>, Object> tablesIn(SparkSession session) throws Exception {
    Map<List<Object>, Object> found = new HashMap<List<Object>, Object>();
    ExternalCatalog catalog = session.sharedState().externalCatalog();
    for (Object schema : Reflect.listOf(catalog.listDatabases())) {
      for (Object name : Reflect.listOf(catalog.listTables((String) schema))) {
        CatalogTable table = catalog.getTable((String) schema, (String) name);
        Option<?> location = table.storage().locationUri();
        String files = location.isEmpty() ? "" : ScenarioFiles.listing((java.net.URI) location.get(), session);
        found.put(keyOf("table", schema, name), identityOf(table) + table.schema().json() + files);
      }
    }
    return found;
  }

  private static Map<List<Object>, Object> viewsIn(SparkSession session) {
    Map<List<Object>, Object> found = new HashMap<List<Object>, Object>();
    SessionCatalog catalog = session.sessionState().catalog();
    for (Object each : Reflect.listOf(catalog.listLocalTempViews("*"))) {
      String name = ((TableIdentifier) each).table();
      if (!name.startsWith("__sparkin_")) found.put(keyOf("view", "default", name), catalog.getRawTempView(name).get());
    }
    for (Object name : Reflect.listOf(catalog.globalTempViewManager().listViewNames("*"))) {
      found.put(keyOf("view", "global_temp", name), catalog.getRawGlobalTempView((String) name).get());
    }
    return found;
  }

  /** Changes when a table is made anew, and not when it only takes rows. */
  private static String identityOf(CatalogTable table) {
    return table.createTime() + " " + table.storage().locationUri() + table.viewText() + "\n";
  }

  private static List<Object> keyOf(String kind, Object schema, Object name) {
    return Arrays.asList(new Object[] {kind, schema, name});
  }

  static String quoted(Object name) {
    return "`" + name.toString().replace("`", "``") + "`";
  }
}

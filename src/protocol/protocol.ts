import protobuf from "protobufjs";

// Only what sparkin uses of Spark Connect. A test holds every name and number against Spark's own definitions.
// Spark's oneofs are plain fields here: with explicit presence they are the same on the wire.
const SPARK = `
edition = "2023";
package spark.connect;

message UserContext { string user_id = 1; }
message Plan { Relation root = 1; Command command = 2; }

message Relation {
  Project project = 3; SQL sql = 10; LocalRelation local_relation = 11; Sample sample = 12; ToDF to_df = 18;
  Catalog catalog = 200;
}
message Catalog { DropTempView drop_temp_view = 15; }
message DropTempView { string view_name = 1; }
message Sample { Relation input = 1; double lower_bound = 2; double upper_bound = 3; int64 seed = 5; }
message SQL { string query = 1; }
message LocalRelation { bytes data = 1; string schema = 2; }
message ToDF { Relation input = 1; repeated string column_names = 2; }
message Project { Relation input = 1; repeated Expression expressions = 3; }
message Expression {
  ExpressionString expression_string = 4;
  message ExpressionString { string expression = 1; }
}

message Command {
  WriteOperation write_operation = 2; CreateDataFrameViewCommand create_dataframe_view = 3; SqlCommand sql_command = 5;
}
message SqlCommand { string sql = 1; }
message CreateDataFrameViewCommand { Relation input = 1; string name = 2; bool replace = 4; }
message WriteOperation {
  Relation input = 1; string source = 2; string path = 3; SaveMode mode = 5;
  repeated string partitioning_columns = 7; map<string, string> options = 9;
  enum SaveMode {
    SAVE_MODE_UNSPECIFIED = 0; SAVE_MODE_APPEND = 1; SAVE_MODE_OVERWRITE = 2;
    SAVE_MODE_ERROR_IF_EXISTS = 3; SAVE_MODE_IGNORE = 4;
  }
}

message DataType {
  NULL null = 1; Binary binary = 2; Boolean boolean = 3; Byte byte = 4; Short short = 5; Integer integer = 6;
  Long long = 7; Float float = 8; Double double = 9; Decimal decimal = 10; String string = 11; Char char = 12;
  VarChar var_char = 13; Date date = 14; Timestamp timestamp = 15; TimestampNTZ timestamp_ntz = 16;
  CalendarInterval calendar_interval = 17; YearMonthInterval year_month_interval = 18;
  DayTimeInterval day_time_interval = 19; Array array = 20; Struct struct = 21; Map map = 22; UDT udt = 23;
  Variant variant = 25; Geometry geometry = 26; Geography geography = 27; Time time = 28;
  message NULL {} message Binary {} message Boolean {} message Byte {} message Short {} message Integer {}
  message Long {} message Float {} message Double {} message String {} message Char {} message VarChar {}
  message Date {} message Timestamp {} message TimestampNTZ {} message CalendarInterval {} message Variant {}
  message Decimal { int32 scale = 1; int32 precision = 2; }
  message YearMonthInterval { int32 start_field = 1; int32 end_field = 2; }
  message DayTimeInterval { int32 start_field = 1; int32 end_field = 2; }
  message Array { DataType element_type = 1; }
  message Struct { repeated StructField fields = 1; }
  message StructField { string name = 1; DataType data_type = 2; string metadata = 4; }
  message Map { DataType key_type = 1; DataType value_type = 2; }
  message UDT { string jvm_class = 2; string python_class = 3; }
  message Geometry { int32 srid = 1; }
  message Geography { int32 srid = 1; }
  message Time { int32 precision = 1; }
}

message ExecutePlanRequest {
  string session_id = 1; UserContext user_context = 2; Plan plan = 3; string client_type = 4;
  repeated RequestOption request_options = 5; string operation_id = 6;
  string client_observed_server_side_session_id = 8;
  message RequestOption { ReattachOptions reattach_options = 1; }
}
message ReattachOptions { bool reattachable = 1; }
message ExecutePlanResponse {
  ArrowBatch arrow_batch = 2; SqlCommandResult sql_command_result = 5; DataType schema = 7;
  string response_id = 13; ResultComplete result_complete = 14; string server_side_session_id = 15;
  message ArrowBatch { int64 row_count = 1; bytes data = 2; }
  message SqlCommandResult { Relation relation = 1; }
  message ResultComplete {}
}
message ReattachExecuteRequest {
  string session_id = 1; UserContext user_context = 2; string operation_id = 3; string client_type = 4;
  string last_response_id = 5; string client_observed_server_side_session_id = 6;
}
message ReleaseExecuteRequest {
  string session_id = 1; UserContext user_context = 2; string operation_id = 3; string client_type = 4;
  ReleaseAll release_all = 5;
  message ReleaseAll {}
}
message ReleaseExecuteResponse {}
message InterruptRequest {
  string session_id = 1; UserContext user_context = 2; string client_type = 3; InterruptType interrupt_type = 4;
  string operation_id = 6;
  enum InterruptType { INTERRUPT_TYPE_UNSPECIFIED = 0; INTERRUPT_TYPE_ALL = 1; INTERRUPT_TYPE_OPERATION_ID = 3; }
}
message InterruptResponse { repeated string interrupted_ids = 2; }
message ReleaseSessionRequest { string session_id = 1; UserContext user_context = 2; string client_type = 3; }
message ReleaseSessionResponse {}
message CloneSessionRequest {
  string session_id = 1; UserContext user_context = 2; string client_type = 3; string new_session_id = 4;
  string client_observed_server_side_session_id = 5;
}
message CloneSessionResponse {}

message KeyValue { string key = 1; string value = 2; }
message ConfigRequest {
  string session_id = 1; UserContext user_context = 2; Operation operation = 3; string client_type = 4;
  string client_observed_server_side_session_id = 8;
  message Operation { Set set = 1; Get get = 2; }
  message Set { repeated KeyValue pairs = 1; }
  message Get { repeated string keys = 1; }
}
message ConfigResponse { repeated KeyValue pairs = 2; string server_side_session_id = 4; }

message FetchErrorDetailsRequest {
  string session_id = 1; UserContext user_context = 2; string error_id = 3; string client_type = 4;
}
message FetchErrorDetailsResponse {
  repeated Error errors = 2;
  message Error { repeated string error_type_hierarchy = 1; string message = 2; SparkThrowable spark_throwable = 5; }
  message SparkThrowable { string error_class = 1; repeated QueryContext query_contexts = 3; }
  message QueryContext { string object_type = 1; int32 start_index = 3; int32 stop_index = 4; string fragment = 5; }
}
`;
const ANY = `edition = "2023"; package google.protobuf; message Any { string type_url = 1; bytes value = 2; }`;
const STATUS = `
edition = "2023";
package google.rpc;
message Status { string message = 2; repeated google.protobuf.Any details = 3; }
message ErrorInfo { string reason = 1; map<string, string> metadata = 3; }
`;

export const protocol = new protobuf.Root();
for (const source of [SPARK, ANY, STATUS]) protobuf.parse(source, protocol);

export function encode(typeName: string, message: object): Buffer {
  const type = protocol.lookupType(typeName);
  const bytes = type.encode(type.fromObject(message)).finish();
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function decode<Message>(typeName: string, bytes: Uint8Array): Message {
  const type = protocol.lookupType(typeName);
  return type.toObject(type.decode(bytes), { longs: Number }) as Message;
}

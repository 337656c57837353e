package io.nearmiss.gateway.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.EnumFeature;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.api.Refusal.Kind;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** The service's JSON: enums in lower case, times in ISO 8601, no nulls, and strict reading. */
public final class Json {
  public static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .addModule(new SimpleModule().addSerializer(Instant.class, ToStringSerializer.instance))
          .defaultPropertyInclusion(
              JsonInclude.Value.construct(
                  JsonInclude.Include.NON_NULL, JsonInclude.Include.NON_NULL))
          .enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE)
          .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .build();

  private Json() {}

  public static String text(Object value) {
    return Uncheck.apply(MAPPER::writeValueAsString, value);
  }

  /** Reads a request's body, or refuses it in the user's terms. */
  public static <T> T parse(byte[] json, Class<T> type) {
    try {
      T value = MAPPER.readValue(json, type);
      if (value == null) {
        throw new Refusal(Kind.INVALID, "the body must be a JSON object");
      }
      return value;
    } catch (IOException e) {
      throw new Refusal(Kind.INVALID, explain(e));
    }
  }

  /** One field's value as a type, or refused in the user's terms. */
  static <T> @Nullable T convert(String key, @Nullable Object value, Class<T> type) {
    try {
      return MAPPER.convertValue(value, type);
    } catch (IllegalArgumentException e) {
      throw new Refusal(Kind.INVALID, "%s must be %s".formatted(key, expected(type)));
    }
  }

  static Refusal unknownSetting(String key, Collection<?> known) {
    return new Refusal(
        Kind.INVALID, "there is no setting \"%s\"; there are %s".formatted(key, listed(known)));
  }

  private static String explain(IOException fault) {
    if (fault.getCause() instanceof BadSettingException refused) {
      return String.valueOf(refused.getMessage());
    }
    return switch (fault) {
      case UnrecognizedPropertyException e ->
          unknownSetting(e.getPropertyName(), e.getKnownPropertyIds()).getMessage();
      case MismatchedInputException e when e.getPath().isEmpty() ->
          "the body must be one JSON object";
      case MismatchedInputException e ->
          "%s must be %s".formatted(path(e), expected(e.getTargetType()));
      case JacksonException e -> "the body is not valid JSON: " + e.getOriginalMessage();
      default -> "the body is not valid JSON: " + fault.getMessage();
    };
  }

  private static String path(JsonMappingException fault) {
    return fault.getPath().stream()
        .map(step -> step.getFieldName() != null ? step.getFieldName() : "" + step.getIndex())
        .collect(Collectors.joining("."));
  }

  private static String expected(@Nullable Class<?> type) {
    if (type != null && type.isEnum()) {
      return "one of " + listed(Arrays.asList(type.getEnumConstants())).toLowerCase(Locale.ROOT);
    }
    return switch (type == null ? "" : type.getSimpleName()) {
      case "String" -> "a string";
      case "Boolean", "boolean" -> "true or false";
      case "Integer", "int", "Long", "long" -> "a whole number";
      case "Double", "double" -> "a number";
      case "List", "ArrayList" -> "a list";
      default -> "an object";
    };
  }

  private static String listed(Collection<?> values) {
    return values.stream().map(String::valueOf).sorted().collect(Collectors.joining(", "));
  }
}

package shapes;

import java.util.*;
import java.util.function.Function;

sealed interface Shape permits Circle, Square {
    double area();
}

record Circle(double radius) implements Shape {
    @Override
    public double area() {
        return Math.PI * radius * radius;
    }
}

record Square(double side) implements Shape {
    @Override
    public double area() {
        return side * side;
    }
}

class Sample {
    static <K> Map<K, List<Shape>> group(List<? extends Shape> shapes, Function<Shape, K> key) {
        var groups = new TreeMap<K, List<Shape>>();
        for (var shape : shapes) groups.computeIfAbsent(key.apply(shape), k -> new ArrayList<>()).add(shape);
        return groups;
    }

    static String size(Shape shape) {
        return switch ((int) shape.area() >> 2) {
            case 0, 1 -> "small";
            default -> {
                if (shape instanceof Circle circle && circle.radius() > 10) yield "huge";
                yield "large";
            }
        };
    }

    public static void main(String... args) {
        System.out.println(group(List.of(new Circle(1), new Square(3)), Sample::size));
    }
}

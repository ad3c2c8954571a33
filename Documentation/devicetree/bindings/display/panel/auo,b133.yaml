# SPDX-License-Identifier: GPL-2.0
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b133.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO 13.3" LVDS and eDP panels

maintainers:
  # The schema demands an address, and the project has none.
  - The panel-auo contributors <panel-auo@example.invalid>

description:
  An LVDS panel is a node of its own. An eDP panel is the child of its
  controller's aux-bus, or a node of its own if the controller has none.

# Without this, the fallback would bring other makers' panels here.
select:
  properties:
    compatible:
      contains:
        enum:
          - auo,b133-edp
          - auo,b133-lvds
          - auo,b133ew01-v9
          - auo,b133ew04-v1
          - auo,b133hab01.0
          - auo,b133han02.3
          - auo,b133xw04-v2
  required:
    - compatible

allOf:
  - $ref: panel-common.yaml#
  - if:
      properties:
        compatible:
          enum:
            - auo,b133-edp
            - auo,b133hab01.0
            - auo,b133han02.3
    then:
      properties:
        data-mapping: false
        edid-supply: false
    else:
      properties:
        hpd-absent-delay-ms: false
        hpd-gpio: false
        hpd-gpios: false
        hpd-reliable-delay-ms: false
        no-hpd: false
  - if:
      required:
        - no-hpd
    then:
      properties:
        hpd-gpio: false
        hpd-gpios: false
  - if:
      properties:
        compatible:
          contains:
            const: auo,b133-lvds
    then:
      anyOf:
        - required:
            - ddc-i2c-bus
        - required:
            - panel-timing
  # What the generic driver needs to bind
  - if:
      properties:
        compatible:
          contains:
            const: panel-lvds
    then:
      required:
        - data-mapping
        - height-mm
        - panel-timing
        - width-mm
  - not:
      required:
        - port
        - ports

properties:
  compatible:
    oneOf:
      - enum:
          # Any LVDS or eDP panel, identified by its EDID
          - auo,b133-edp
          - auo,b133-lvds
          - auo,b133ew01-v9
          - auo,b133ew04-v1
          - auo,b133hab01.0
          - auo,b133han02.3
          - auo,b133xw04-v2
      - items:
          - enum:
              - auo,b133-lvds
              - auo,b133ew01-v9
              - auo,b133ew04-v1
              - auo,b133xw04-v2
          - const: panel-lvds

  backlight: true
  ddc-i2c-bus: true
  enable-gpios: true
  height-mm: true
  hpd-gpios: true
  label: true
  port: true
  power-supply: true
  rotation: true
  width-mm: true

  backlight-supply:
    description:
      The supply of the LED driver. It rises before the PWM starts and falls
      after it stops, which a backlight device cannot arrange for its own.

  data-mapping:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      The panels take jeida-18. The first three lanes of jeida-24 carry the
      same, so a controller may send that with its fourth lane unconnected.
    enum: [jeida-18, jeida-24]

  dcr-gpios:
    maxItems: 1
    description: Dynamic contrast, pin 37 of B133XW04 and pin 1 of B133HAB01.0.

  edid-supply:
    description:
      The supply of the EDID's EEPROM, pin 4. Leave it out if that pin is tied
      to VDD, or always has power.

  hpd-absent-delay-ms:
    maximum: 2000
    default: 200
    description:
      The time from VDD by which the panel is ready. It is waited in full if
      HPD cannot be read, and is the limit for HPD otherwise.

  hpd-reliable-delay-ms:
    maximum: 2000
    default: 20
    description: The time from VDD during which HPD is not believed.

  no-hpd:
    type: boolean
    description: HPD is not connected.

  panel-timing:
    description:
      The only mode to offer, for a controller that cannot make the panel's own.
      It must keep the datasheet's limits, or the panel's own modes are used.

  ports:
    $ref: /schemas/graph.yaml#/properties/ports
    description: The panels have one link, so this holds one port.

    properties:
      port:
        $ref: /schemas/graph.yaml#/properties/port

      port@0:
        $ref: /schemas/graph.yaml#/properties/port

    patternProperties:
      '^port@0*[1-9a-f]': false

    oneOf:
      - required:
          - port
      - required:
          - port@0

  self-test-gpios:
    maxItems: 1
    description: The eDP panels' self test, pin 14.

  touch-enable-gpios:
    maxItems: 1
    description: TP_EN of B133HAB01.0's touch sensor.

  touch-reset-gpios:
    maxItems: 1
    description: TP_RST of that sensor, which is active low.

  touch-supply:
    description: The 5 V supply of that sensor.

patternProperties:
  '^(dcr|enable|hpd|self-test|touch-enable|touch-reset)-gpio$':
    maxItems: 1
    deprecated: true
    description: The older spelling of the property that ends in -gpios.

required:
  - compatible

additionalProperties: false

examples:
  - |
    panel {
        compatible = "auo,b133xw04-v2";
        power-supply = <&lcd_3v3>;
        backlight = <&backlight>;
        backlight-supply = <&lcd_12v>;
        ddc-i2c-bus = <&i2c1>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    aux-bus {
        panel {
            compatible = "auo,b133hab01.0";
            power-supply = <&lcd_3v3>;
            hpd-gpios = <&gpio1 2 GPIO_ACTIVE_HIGH>;

            panel-timing {
                clock-frequency = <148500000>;
                hactive = <1920>;
                hfront-porch = <88>;
                hsync-len = <44>;
                hback-porch = <148>;
                vactive = <1080>;
                vfront-porch = <4>;
                vsync-len = <5>;
                vback-porch = <36>;
            };
        };
    };

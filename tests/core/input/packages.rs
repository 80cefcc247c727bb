use super::*;

#[test]
fn datamine() {
    let text = table("IJK,XC,YC,ZC,XINC,YINC,ZINC,AU,DENSITY,ZONE,XMORIG,YMORIG,ZMORIG,NX,NY,NZ\n", |b| {
        let (ijk, density) =
            (b.index[0] * 6 + b.index[1] * 2 + b.index[2], if b.grade == 1.0 { "-" } else { "3" });
        format!("{ijk},{},{},{},10,20,5,{},{density},1.0,451200,7654300,-40,4,3,2", b.x, b.y, b.z, b.grade)
    });
    let read = read(text, json!({"density": 2}));
    is_standard(&read);
    close(read.1.tonnes.unwrap(), 23.0 * 3000.0 + 2000.0);
    assert_eq!(read.1.zones[0].name, "1");
}

fn datamine_rotated(axis: u32) -> String {
    let header =
        "XC,YC,ZC,AU,XMORIG,YMORIG,ZMORIG,X0,Y0,Z0,ANGLE1,ANGLE2,ANGLE3,ROTAXIS1,ROTAXIS2,ROTAXIS3\n";
    table(header, |b| {
        let [x, y, z] = [b.x - ORIGIN[0], b.y - ORIGIN[1], b.z - ORIGIN[2]];
        format!("{x},{y},{z},{},0,0,0,451200,7654300,-40,60,0,0,{axis},0,0", b.grade)
    })
}

#[test]
fn datamine_rotated_models_go_to_world_coordinates() {
    let (model, inspection) = read(datamine_rotated(3), json!({}));
    assert_eq!((inspection.origin, inspection.rotation, inspection.grid), (ORIGIN, -60.0, [4, 3, 2]));
    assert_eq!(grades(&model, [3, 0, 0]), [1.0]);
    says(&[objection(datamine_rotated(1), json!({})).message], "tilted");
}

#[test]
fn vulcan_and_surpac() {
    let headers = [
        "Variable descriptions:,,,,,,,gold,rock density\nVariable types:,,,,,,,float,float\n\
         Variable defaults:,,,,,,,6,2.5\n",
        ",,,,,,,gold,\ndouble,double,double,double,double,double,double,float,float\n0,0,0,0,0,0,0,6,2.5\n",
    ];
    for more in headers {
        let header = format!("centroid_x,centroid_y,centroid_z,dim_x,dim_y,dim_z,volume,au,sg\n{more}");
        let (model, inspection) = read(
            table(&header, |b| format!("{},{},{},10,20,5,1000,{},2.5", b.x, b.y, b.z, b.grade)),
            json!({}),
        );
        assert_eq!((inspection.rows, inspection.origin, inspection.missing_grades), (24, ORIGIN, 1));
        assert_eq!([grades(&model, [2, 2, 1]), grades(&model, [3, 2, 1])], [[5.75], [0.0]]);
        close(inspection.tonnes.unwrap(), 24.0 * 2500.0);
    }
    let text = table("Y,X,Z,size(Y),size(X),size(Z),au\n", |b| {
        format!("{},{},{},20,10,5,{}", b.y, b.x, b.z, b.grade)
    });
    is_standard(&read(text, json!({})));
}

fn leapfrog(azimuth: f64, dip: f64) -> String {
    let header = format!(
        "# model.csv\n#   azimuth: {azimuth} degrees (about the Z axis, then X, then Y)\n\
         #   dip: {dip} degrees\n\
         #   parent block size: 10 20 5\n#   minimum corner: 451200 7654300 -40\nId,X,Y,Z,dX,dY,dZ,Au\n"
    );
    table(&header, |b| {
        let [x, y, z] = turned([b.x - ORIGIN[0], b.y - ORIGIN[1], b.z - ORIGIN[2]], -azimuth);
        format!("{},{x:.6},{y:.6},{z},10,20,5,{}", 4.0 * b.grade, b.grade)
    })
}

#[test]
fn leapfrog_headers_give_the_angle_and_refuse_a_dip() {
    is_standard(&read(leapfrog(0.0, 0.0), json!({})));
    let (model, inspection) = read(leapfrog(250.0, 0.0), json!({}));
    assert_eq!((inspection.origin, inspection.rotation), (ORIGIN, 110.0));
    assert_eq!(grades(&model, [1, 0, 0]), [0.5]);
    says(&[objection(leapfrog(0.0, 35.0), json!({})).message], "dip of 35");
}

#[test]
fn micromine() {
    let row = |b: Block| format!("10,20,5,{},{},{},{}", b.x, b.y, b.z, b.grade);
    let read_plain = read(table("_EAST,_NORTH,_RL,EAST,NORTH,RL,AU\n", row), json!({}));
    is_standard(&read_plain);
    assert_eq!(read_plain.1.reading.columns.size_z.as_deref(), Some("_RL"));

    let header =
        "EAST,NORTH,RL,AU\nREAL,REAL,REAL,REAL\n451200,10,7654300,20,-40,5,Bottom-Left\n0,0,0,0,0,0\n";
    is_standard(&read(
        table(header, |b| format!("{},{},{},{}", b.x - 5.0, b.y - 10.0, b.z - 2.5, b.grade)),
        json!({}),
    ));
}

#[test]
fn spanish_portuguese_and_french() {
    let headers = [
        "Este;Norte;Cota;Ley;Densidad;Zona;Fase",
        "Leste;Norte;Elevação;Teor;Densidade;Domínio;Fase",
        "Est;Nord;Élévation;Teneur;Densité;Domaine;Fase",
    ];
    for header in headers {
        let text = table(&format!("{header}\n"), |b| format!("{};{};{};{};2.5;A;3", b.x, b.y, b.z, b.grade));
        let read = read(text.replace('.', ","), json!({}));
        is_standard(&read);
        assert_eq!((read.1.tonnes, read.1.zones.len()), (Some(60_000.0), 1));
    }
}

#[test]
fn coordinates_win_over_indices_wherever_they_stand() {
    for (indices, coordinates) in
        [("i,j,k", "x,y,z"), ("IX,IY,IZ", "XC,YC,ZC"), ("x,y,z", "Easting,Northing,Elevation")]
    {
        let cells = |b: Block| {
            [format!("{},{},{}", b.index[0], b.index[1], b.index[2]), format!("{},{},{}", b.x, b.y, b.z)]
        };
        for [first, second] in [[0, 1], [1, 0]] {
            let names = [indices, coordinates];
            let header = format!("{},{},au\n", names[first], names[second]);
            is_standard(&read(
                table(&header, |b| format!("{},{},{}", cells(b)[first], cells(b)[second], b.grade)),
                json!({}),
            ));
        }
    }
}

#[test]
fn names_with_two_meanings_take_the_one_that_fits() {
    let text = table("x,y,z,elevation,Zinc\n", |b| {
        format!("{},{},{},{},{}", b.x, b.y, b.z, 100 + b.index[0], b.grade)
    });
    is_standard(&read(text, json!({})));
}

#[test]
fn micromine_states_its_block_position_and_rotation() {
    let export = |position: &str, share: f64, clockwise: Option<f64>| {
        let turn = clockwise.map(|angle| format!("{angle},0,0,451200,7654300,-40\n")).unwrap_or_default();
        let header = format!(
            "EAST,NORTH,RL,AU,SG,ZONE\n{}\n451200,10,7654300,20,-40,5,{position}\n{turn}",
            ["REAL"; 6].join(",")
        );
        table(&header, |b| {
            let local = [0, 1, 2].map(|axis| (b.index[axis] as f64 + share) * [10.0, 20.0, 5.0][axis]);
            let [x, y, z] = turned(local, -clockwise.unwrap_or(0.0));
            format!("{x:.4},{y:.4},{z},{},2.7,1", b.grade)
        })
    };
    is_standard(&read(export("Top-Right", 1.0, None), json!({})));
    for (position, share, angle) in [("Centre", 0.5, 30.0), ("Top-Right", 1.0, 110.0)] {
        let (_, inspection) = read(export(position, share, Some(angle)), json!({}));
        assert_eq!((inspection.rows, inspection.origin, inspection.rotation), (24, ORIGIN, -angle));
    }
    let unturned = export("Centre", 0.5, Some(0.0)).replace("\n0,0,0,", "\n30,0,0,");
    says(&read(unturned, json!({})).1.warnings, "The header turns the grid -30 degrees");
}
